#include "sim/events/callers.h"

#include "model/admission.h"
#include "model/redials.h"
#include "sim/traffic.h"

#include <assert.h>
#include <limits.h>

/* Callers are piling up if their number has grown by this many standard deviations. */
#define SURE_GROWTH 5.0

static ll_batch_sizes sizes_of(ll_arena *arena, const ll_batch *batch)
{
    ll_batch_sizes sizes = {batch->kind, batch->blocking == LL_COMPLETE, batch->mean, {0}};
    if (batch->kind == LL_GEOMETRIC_BATCH)
        sizes.scale = -1 / log1p(-1 / batch->mean);
    else if (batch->kind == LL_LISTED_BATCH)
        sizes.sizes = ll_choice_of(arena, batch->probabilities, batch->largest);
    return sizes;
}

static void describe_class(ll_callers *callers, int k, int family)
{
    const ll_class *class = &callers->run->system->classes[k];
    ll_caller *caller = &callers->classes[k];
    *caller =
        (ll_caller){.most_calls = class->max_calls == LL_NO_CALL_LIMIT ? INT_MAX : class->max_calls,
                    .family = family,
                    .has_rule = class->admit != NULL,
                    .has_batches = class->batch.kind != LL_NO_BATCH,
                    .is_pascal = ll_has_parents(class) && ll_pascal_gain(class) > 0,
                    .redials = ll_has_parents(class) && class->redial.probability > 0};
    assert(!(caller->is_pascal && caller->redials));
    callers->has_pascal |= caller->is_pascal;
    callers->has_redials |= caller->redials;
    callers->batches[k] = sizes_of(&callers->run->arena, &class->batch);
    if (caller->redials)
        callers->waiting[family].chance = class->redial.probability;
}

void ll_callers_start(ll_callers *callers, ll_run *run, ll_carrier carrier)
{
    const int count = run->system->class_count;
    *callers = (ll_callers){.run = run, .carrier = carrier};
    ll_attempts_start(&callers->attempts, run);
    callers->classes = LL_NEW(&run->arena, ll_caller, count);
    callers->calls = LL_NEW(&run->arena, int, count);
    callers->batches = LL_NEW(&run->arena, ll_batch_sizes, count);
    callers->waiting = LL_NEW(&run->arena, ll_waiting, callers->attempts.family_count);
    for (int k = 0, family = 0; k < count && !run->arena.failed; k++) {
        describe_class(callers, k, family);
        family += ll_has_parents(&run->system->classes[k]);
    }
}

static double rule_chance(ll_callers *callers, int k)
{
    ll_run *run = callers->run;
    double chance = 0;
    if (run->failure == LL_OK)
        run->failure = ll_rule_chance(run->rules, k, callers->calls, callers->carrier.occupancy,
                                      &chance, run->error);
    return chance;
}

/* The chance that a call is taken. Where that is above 0, `place` is where it would go. */
LL_IN_LOOP double chance_to_enter(ll_callers *callers, int k, ll_place *place)
{
    const ll_caller *caller = &callers->classes[k];
    if (callers->calls[k] >= caller->most_calls)
        return 0;
    *place = callers->carrier.find(callers->carrier.state, k);
    if (place->activity == LL_LOST)
        return 0;
    return caller->has_rule ? rule_chance(callers, k) : 1;
}

double ll_refusal_chance(ll_callers *callers, int class_index)
{
    ll_place place;
    return 1 - chance_to_enter(callers, class_index, &place);
}

/* What is certain takes no random number, so a rule that is a limit gives that limit's run. */
static inline bool happens(ll_callers *callers, double chance)
{
    return chance >= 1 ||
           (chance > 0 && ll_unit_interval(ll_random_word(&callers->run->random)) < chance);
}

/* Decides on one call, and holds its units if it is taken. */
LL_IN_LOOP bool hold_call(ll_callers *callers, int k, bool is_look, ll_place *place, double now)
{
    const double chance = chance_to_enter(callers, k, place);
    callers->classes[k].looks += is_look;
    callers->classes[k].refusals += is_look * (1 - chance);
    if (!happens(callers, chance))
        return false;
    callers->carrier.hold(callers->carrier.state, *place, 1);
    callers->calls[k]++;
    if (callers->classes[k].is_pascal)
        ll_add_parent(&callers->attempts, callers->classes[k].family, now);
    return true;
}

static void refuse(ll_callers *callers, int k, int64_t calls, double now)
{
    const ll_caller *caller = &callers->classes[k];
    callers->run->activities[k].lost += calls;
    for (int64_t call = 0; caller->redials && call < calls; call++)
        if (happens(callers, callers->waiting[caller->family].chance))
            ll_add_parent(&callers->attempts, caller->family, now);
}

LL_IN_LOOP bool offer_call(ll_callers *callers, int k, bool is_look, double now)
{
    ll_place place;
    if (!hold_call(callers, k, is_look, &place, now)) {
        refuse(callers, k, 1, now);
        return false;
    }
    callers->carrier.begin(callers->carrier.state, place);
    return true;
}

bool ll_callers_offer(ll_callers *callers, int class_index, double now)
{
    return offer_call(callers, class_index, false, now);
}

static bool make_room_to_hold(ll_callers *callers, size_t count)
{
    if (count <= callers->held_size)
        return true;
    ll_place *held = LL_NEW(&callers->run->arena, ll_place, 2 * count);
    if (!held)
        return false;
    callers->held = held;
    callers->held_size = 2 * count;
    return true;
}

/* Each call sees those before it in place. If one is refused, they all are. */
static void offer_whole(ll_callers *callers, int k, int64_t size, double now)
{
    const ll_carrier *carrier = &callers->carrier;
    if (!make_room_to_hold(callers, (size_t)size))
        return;
    int64_t held = 0;
    while (held < size && hold_call(callers, k, held == 0, &callers->held[held], now))
        held++;
    if (held == size) {
        for (int64_t call = 0; call < size; call++)
            carrier->begin(carrier->state, callers->held[call]);
        return;
    }
    while (held-- > 0) {
        carrier->hold(carrier->state, callers->held[held], -1);
        ll_call_ended(callers, k);
    }
    refuse(callers, k, size, now);
}

static int64_t draw_size(ll_run *run, const ll_batch_sizes *batch)
{
    if (batch->kind == LL_GEOMETRIC_BATCH)
        return 1 + (int64_t)(batch->scale * ll_exponential(&run->ziggurat, &run->random));
    if (batch->kind == LL_LISTED_BATCH)
        return 1 + ll_choose(&batch->sizes, ll_random_word(&run->random));
    return (int64_t)batch->scale;
}

static int64_t offer_batch(ll_callers *callers, int k, double now)
{
    const int64_t size = draw_size(callers->run, &callers->batches[k]);
    if (callers->batches[k].is_complete)
        offer_whole(callers, k, size, now);
    else
        for (int64_t call = 0; call < size; call++)
            offer_call(callers, k, call == 0, now);
    return size;
}

/* As ll_take_arrival(), where some attempts have parents. A caller who redials stops waiting. */
static int take_attempt(ll_callers *callers, double now)
{
    ll_attempts *attempts = &callers->attempts;
    const int subject = callers->run->next_subject, family = attempts->family;
    if (callers->has_redials && family != LL_NO_PARENT && callers->classes[subject].redials) {
        assert(attempts->families[family].count > 0);
        attempts->family = LL_NO_PARENT;
        ll_remove_parent(attempts, family);
        callers->waiting[family].has_emptied |= attempts->families[family].count == 0;
    }
    ll_plan_attempt(attempts, now);
    return subject;
}

int64_t ll_callers_arrive(ll_callers *callers, double now, int *chain)
{
    ll_run *run = callers->run;
    const bool is_poisson = callers->attempts.family == LL_NO_PARENT;
    const int k =
        callers->attempts.family_count ? take_attempt(callers, now) : ll_take_arrival(run);
    if (k >= run->system->class_count) {
        *chain = k - run->system->class_count;
        return 0;
    }
    if (callers->classes[k].has_batches && is_poisson)
        return offer_batch(callers, k, now);
    offer_call(callers, k, is_poisson, now);
    return 1;
}

void ll_callers_begin_measuring(ll_callers *callers)
{
    for (int k = 0; k < callers->run->system->class_count; k++)
        callers->classes[k].looks = callers->classes[k].refusals = 0;
    for (int family = 0; family < callers->attempts.family_count; family++) {
        callers->waiting[family].count_at_start = callers->attempts.families[family].count;
        callers->waiting[family].has_emptied = false;
    }
}

/* How far the number waiting would stray in this time with no drift: by the chance of its own
 * arrivals and departures, and by spells in which other calls keep it out. */
static double stray_of(const ll_run *run, int k)
{
    const ll_class *class = &run->system->classes[k];
    double spell = 0;
    for (int a = 0; a < run->activity_count; a++) {
        const ll_activity *other = &run->activities[a];
        if (other->entered > 0 && (other->role == LL_VISIT || other->owner != k))
            spell = fmax(spell, other->mean);
    }
    const double clumps =
        2 * ll_peakedness(class) + class->distribution.cv * class->distribution.cv;
    return sqrt(class->rate * run->duration * (clumps + class->rate * spell));
}

void ll_check_waiting(const ll_callers *callers)
{
    ll_run *run = callers->run;
    for (int family = 0; family < callers->attempts.family_count && !run->failure; family++) {
        const ll_waiting *waiting = &callers->waiting[family];
        const ll_parents *now = &callers->attempts.families[family];
        const ll_class *class = &run->system->classes[now->class_index];
        const double growth = (double)(now->count - waiting->count_at_start);
        if (!ll_never_gives_up(class) || waiting->has_emptied || growth <= 0 ||
            growth < SURE_GROWTH * stray_of(run, now->class_index))
            continue;
        run->failure = ll_fail_advising(
            run->error, LL_NOT_APPLICABLE,
            ll_say("there is no steady state in sight: the callers of class '%.80s' redial until "
                   "they are served, and those who wait grew from %lld to %lld in one replication",
                   class->name, (long long)waiting->count_at_start, (long long)now->count),
            ll_say("lower the redial probability below 1, or lower the load, or make more room; "
                   "if they only settle slowly, set a longer simulation.warmup"));
    }
}
