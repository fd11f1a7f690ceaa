/* A class whose calls come at rate r and stay for a time of at most S carries at most r S erlangs,
 * and how much less depends on every class's rate. So the unknowns are x = log(carried / r S), one
 * for each measured class, and the answer is a fixed point with x <= 0. Finite sources count
 * erlangs per idle source. */
#include "src/size/searches.h"

#include "analytic/fixed_point/fixed_point.h"
#include "src/size/bounds.h"

#include <math.h>

/* The exact chain is no more accurate than this. */
#define TOLERANCE 1e-9
#define MOST_MARGINS 3
/* A class that offers this many times what it carries is taken to have no answer. */
#define MOST_RATIO 1e9
/* With redials, trials grow slow from about this ratio on. */
#define CROWDED_RATIO 2

enum { MOST_SOLUTIONS = 2000, MOST_SIMULATIONS = 40, USUAL_SOLUTIONS = 15 };

typedef struct {
    ll_trial *trial;
    int *classes; /* those that carry something */
    int count;
    double *start; /* x where the search begins */
    bool is_found, has_warned;
} search;

static double wanted_of(const ll_trial *trial, int k)
{
    return trial->given->classes[k].carried_load;
}

/* The load with which an unblocked class carries this many calls. */
static double unblocked_load(const ll_class *class, double calls)
{
    return class->sources == LL_POISSON ? calls : calls / (class->sources - calls);
}

static double least_rate(const ll_trial *trial, int k)
{
    const ll_class *class = &trial->system.classes[k];
    return unblocked_load(class, wanted_of(trial, k)) / ll_longest_stay(&trial->system, class);
}

/* Of many simulated classes, some lie outside their intervals by chance. So their distances count
 * in the mean, unless one is very large. */
int ll_find_miscarried(const ll_trial *trial)
{
    int worst = LL_UNNAMED, count = 0;
    double furthest = 0, squares = 0;
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_reading *reading = &trial->last.readings[k];
        const double wanted = wanted_of(trial, k);
        if (wanted == 0)
            continue;
        const double margin = fmax(TOLERANCE * wanted, reading->calls_margin);
        const double distance = fabs(reading->mean_calls - wanted) / margin;
        squares += distance * distance;
        count++;
        if (!(distance <= furthest)) {
            furthest = distance;
            worst = k;
        }
    }
    return squares <= count && furthest <= MOST_MARGINS ? LL_UNNAMED : worst;
}

static ll_status refuse(const ll_trial *trial, int k, ll_error *error)
{
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("no load was found with which %s carries %g erlangs",
                                   trial->system.classes[k].name, wanted_of(trial, k)),
                            ll_say("check its carried_load, its bandwidth and the capacity"));
}

/* The callers who wait multiply the chain's states, and no forecast sees that coming. */
static void warn_of_crowd(search *self, const ll_class *class, double wanted)
{
    const double load = class->rate * class->modes->holding;
    if (self->has_warned || self->trial->forecast.method || class->redial.probability == 0 ||
        load < CROWDED_RATIO * wanted)
        return;
    self->has_warned = true;
    const ll_message notice =
        ll_say("trying %.3g erlangs for %s, which carries %g; so many redials may take minutes, "
               "and no load may give that carried_load",
               load, class->name, wanted);
    ll_observer_notice(&self->trial->pace.observer, notice.text);
}

/* Ends the solver with LL_STOPPED as soon as the loads are as good as can be told. */
static ll_status sweep(void *context, const double *guess, double *image, ll_error *error)
{
    search *self = context;
    ll_trial *trial = self->trial;
    for (int i = 0; i < self->count; i++) {
        const int k = self->classes[i];
        ll_class *class = &trial->system.classes[k];
        class->rate = fmin(exp(-guess[i]), MOST_RATIO) * least_rate(trial, k);
        warn_of_crowd(self, class, wanted_of(trial, k));
    }
    ll_trial_forget_traffic(trial);
    self->is_found = false;
    LL_TRY(ll_trial_solve(trial, error));
    self->is_found = ll_find_miscarried(trial) == LL_UNNAMED;
    for (int i = 0; i < self->count; i++) {
        const int k = self->classes[i];
        const ll_class *class = &trial->system.classes[k];
        const double carried = unblocked_load(class, trial->last.readings[k].mean_calls);
        const double wanted = unblocked_load(class, wanted_of(trial, k));
        image[i] = guess[i] + log(carried / wanted);
        if (!(image[i] > -log(MOST_RATIO)))
            return refuse(trial, k, error);
    }
    return self->is_found ? LL_STOPPED : LL_OK;
}

/* Differences between simulations are mostly noise, so no slope can be taken from close guesses.
 * A class that loses the share B of its calls needs about 1 / (1 - B) times the plain step. */
static ll_status iterate_simulations(search *self, ll_error *error)
{
    ll_trial *trial = self->trial;
    double *guess = self->start;
    double *image = LL_NEW(&trial->arena, double, self->count);
    if (trial->arena.failed)
        return ll_no_memory(error);
    for (int runs = 0, passes = 0; runs < MOST_SIMULATIONS; runs++) {
        /* The first loads that pass lie at the edge of the noise, so one more step is taken. */
        const ll_status status = sweep(self, guess, image, error);
        if (self->is_found ? ++passes == 2 : status != LL_OK)
            return status;
        for (int i = 0; i < self->count; i++)
            guess[i] += (image[i] - guess[i]) / (1 - trial->last.blocking[self->classes[i]]);
    }
    return ll_fail_advising(error, LL_FAILED,
                            ll_say("%d simulations did not settle on the loads", MOST_SIMULATIONS),
                            ll_say("raise --calls or --replications"));
}

/* Compression can squeeze the calls up to the limit, and a later mode takes fewer units. */
static ll_status check_room(const ll_trial *trial, ll_error *error)
{
    const ll_system *system = trial->given;
    double *units = trial->link_units;
    for (int l = 0; l < system->link_count; l++)
        units[l] = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->max_calls != LL_NO_CALL_LIMIT && class->carried_load >= class->max_calls)
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("%s cannot carry %g erlangs with max_calls = %d",
                                           class->name, class->carried_load, class->max_calls),
                                    ll_say("check both"));
        const double share =
            (double)class->modes[class->mode_count - 1].bandwidth / class->modes->bandwidth;
        for (int h = 0; !class->alternative_count && h < class->route.hop_count; h++) {
            const ll_hop *hop = &class->route.hops[h];
            units[hop->link] += class->carried_load * share * hop->bandwidth;
        }
    }
    for (int l = 0; l < system->link_count; l++)
        if (units[l] >= system->links[l].limit)
            return ll_fail_advising(
                error, LL_BAD_INPUT,
                ll_say("the carried loads fill %g units of %s, which has %d, so no load gives them",
                       units[l], system->links[l].name, system->links[l].limit),
                ll_say("check the carried loads, the bandwidths and the capacity"));
    return LL_OK;
}

ll_status ll_find_offered(ll_trial *trial, ll_error *error)
{
    LL_TRY(check_room(trial, error));
    const int classes = trial->system.class_count;
    search self = {.trial = trial,
                   .classes = LL_NEW(&trial->arena, int, classes),
                   .start = LL_NEW(&trial->arena, double, classes)};
    if (trial->arena.failed)
        return ll_no_memory(error);
    for (int k = 0; k < classes; k++) {
        ll_class *class = &trial->system.classes[k];
        if (wanted_of(trial, k) == 0)
            continue;
        if (!trial->is_near)
            class->rate = unblocked_load(class, wanted_of(trial, k)) / class->modes->holding;
        self.start[self.count] = log(least_rate(trial, k) / class->rate);
        self.classes[self.count++] = k;
    }
    LL_TRY(ll_trial_forecast(trial, error));
    ll_trial_expect(trial, USUAL_SOLUTIONS);
    const ll_fixed_point problem = {.size = self.count,
                                    .most_sweeps = MOST_SOLUTIONS,
                                    .tolerance = LL_FINE_TOLERANCE,
                                    .sweep = sweep,
                                    .context = &self,
                                    .start = self.start};
    const ll_status status = trial->forecast.is_simulated ? iterate_simulations(&self, error)
                                                          : ll_find_fixed_point(&problem, error);
    return self.is_found ? LL_OK : status;
}
