#include "sim/splitting/draft.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These were tuned for speed, and no choice of them could bias an estimate. */
static const double home_share = 0.4; /* of the time */
static const double untilted_emphasis = 0.2;
/* Paths cross rare states faster than common ones. So that their number stays about level, a
 * tilt's part falls as (rarity + least_rarity) ^ -fading. */
static const double least_rarity = 0.2, fading = 0.3;
/* Rounding must not put the last common state outside. */
static const double home_margin = 1.001;

bool ll_draft_init(ll_draft *draft, const ll_split_link *link, const ll_state_samples *samples,
                   ll_plan *plan)
{
    assert(samples->count > 0);
    *draft = (ll_draft){.link = link, .samples = samples, .plan = plan};
    draft->log_shares = LL_NEW(&draft->arena, double, samples->count);
    draft->time_shares = LL_NEW(&draft->arena, double, samples->count);
    draft->boosts = LL_NEW(&draft->arena, double, samples->count);
    draft->tilts[0].roots = LL_NEW(&draft->arena, double, samples->count);
    draft->exponents = LL_NEW(&draft->arena, double, link->mode_count);
    if (draft->arena.failed)
        return false;
    double time = 0;
    for (int s = 0; s < samples->count; s++)
        time += samples->times[s];
    for (int s = 0; s < samples->count; s++) {
        draft->time_shares[s] = samples->times[s] / time;
        draft->boosts[s] = ll_boost_of(link, samples->calls + (size_t)s * link->mode_count);
        draft->mean_boost += draft->time_shares[s] * draft->boosts[s];
    }
    for (int s = 0; s < samples->count; s++)
        draft->log_shares[s] =
            log(samples->times[s] * draft->boosts[s]) - log(time * draft->mean_boost);
    plan->tilt_count = 0;
    ll_try_tilt(draft);
    return ll_keep_tilt(draft, untilted_emphasis);
}

const ll_tilted *ll_try_tilt(ll_draft *draft)
{
    ll_tilted *tried = &draft->tilts[draft->plan->tilt_count];
    ll_tilt_samples(draft->samples, draft->log_shares, draft->link->mode_count, draft->exponents,
                    tried);
    return tried;
}

bool ll_keep_tilt(ll_draft *draft, double emphasis)
{
    ll_plan *plan = draft->plan;
    if (plan->tilt_count == LL_MOST_TILTS)
        return false;
    double *next_roots = LL_NEW(&draft->arena, double, draft->samples->count);
    if (!next_roots)
        return false;
    const ll_tilted *kept = &draft->tilts[plan->tilt_count];
    memcpy(ll_exponents_of(plan, plan->tilt_count), draft->exponents,
           plan->mode_count * sizeof(double));
    plan->log_scales[plan->tilt_count] =
        kept->log_mean - log(emphasis) + fading * log(kept->rarity + least_rarity);
    draft->tilts[++plan->tilt_count].roots = next_roots;
    return true;
}

double ll_usual_calls(const ll_draft *draft, int mode)
{
    double calls = 0;
    for (int s = 0; s < draft->samples->count; s++)
        calls += draft->time_shares[s] *
                 draft->samples->calls[(size_t)s * draft->link->mode_count + mode];
    return calls;
}

double ll_tilted_calls(const ll_draft *draft, int tilt, int mode)
{
    return ll_tilted_mean(&draft->tilts[tilt], draft->samples->calls + mode,
                          draft->link->mode_count, draft->samples->count);
}

typedef struct {
    double importance, share;
} ranked;

static int compare_ranked(const void *one, const void *other)
{
    const ranked *first = one, *second = other;
    if (first->importance != second->importance)
        return first->importance > second->importance ? 1 : -1;
    return (first->share > second->share) - (first->share < second->share);
}

/* A tilt's term in a sample is its mean times the factor by which it changed the sample's share. */
static void find_home(ll_draft *draft)
{
    const int count = draft->samples->count;
    ranked *states = LL_NEW(&draft->arena, ranked, count);
    if (!states)
        return;
    for (int i = 0; i < draft->plan->tilt_count; i++) {
        const ll_tilted *tilt = &draft->tilts[i];
        const double mean = exp(tilt->log_mean - draft->plan->log_scales[i]);
        for (int s = 0; s < count; s++)
            states[s].importance += mean * tilt->roots[s] * tilt->roots[s];
    }
    for (int s = 0; s < count; s++) {
        const double share = draft->tilts[0].roots[s] * draft->tilts[0].roots[s];
        states[s].share = draft->time_shares[s];
        states[s].importance =
            share > 0 ? draft->boosts[s] * states[s].importance / share : (double)INFINITY;
    }
    qsort(states, (size_t)count, sizeof *states, compare_ranked);
    int at = 0;
    for (double share = states[0].share; share < home_share && at < count - 1;)
        share += states[++at].share;
    draft->plan->home = states[at].importance * home_margin;
}

/* Paths pass through a state in proportion to its share of the time, its importance and its rate of
 * events. Calls end as often as they come, so the rate of endings stands for the last. */
static void find_unit(const ll_draft *draft)
{
    const ll_split_link *link = draft->link;
    ll_plan *plan = draft->plan;
    double trunk = 0, paths = 0;
    for (int s = 0; s < draft->samples->count; s++) {
        const double *calls = draft->samples->calls + (size_t)s * link->mode_count;
        double rate = 0, log_invited = draft->log_shares[s] - plan->log_scales[0];
        for (int m = 0, last_class = -1; m < link->mode_count; m++) {
            const int k = link->modes[m].class;
            rate += calls[m] * link->modes[m].ending_rate;
            if (calls[m] > 0 && k != last_class && link->classes[k].invitation > 1)
                log_invited += log(link->classes[k].invitation);
            last_class = calls[m] > 0 ? k : last_class;
        }
        trunk += rate * draft->time_shares[s];
        paths += rate * exp(log_invited);
    }
    for (int i = 1; i < plan->tilt_count; i++)
        for (int m = 0; m < link->mode_count; m++)
            paths += exp(draft->tilts[i].log_mean - plan->log_scales[i]) *
                     ll_tilted_calls(draft, i, m) * link->modes[m].ending_rate;
    plan->unit = trunk > 0 ? fmax(plan->home, draft->mean_boost * paths / trunk / LL_MOST_BRANCHING)
                           : plan->home;
}

void ll_finish_draft(ll_draft *draft)
{
    find_home(draft);
    find_unit(draft);
}
