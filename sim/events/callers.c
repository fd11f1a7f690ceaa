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

static void describe_class(ll_callers *callers, int k)
{
    const ll_class *class = &callers->run->system->classes[k];
    ll_caller *caller = &callers->classes[k];
    *caller =
        (ll_caller){.most_calls = class->max_calls == LL_NO_CALL_LIMIT ? INT_MAX : class->max_calls,
                    .varying = callers->varying_count,
                    .has_rule = class->admit != NULL,
                    .has_batches = class->batch.kind != LL_NO_BATCH,
                    .is_pascal = class->rate > 0 && ll_pascal_gain(class) > 0,
                    .redials = class->rate > 0 && class->redial.probability > 0};
    assert(!(caller->is_pascal && caller->redials));
    callers->batches[k] = sizes_of(&callers->run->arena, &class->batch);
    if (caller->is_pascal || caller->redials)
        callers->varying[callers->varying_count++] = (ll_varying){
            .class_index = k,
            .rate_of_one = caller->redials ? 1 / class->redial.delay
                                           : ll_pascal_gain(class) / class->modes[0].holding,
            .redial_chance = class->redial.probability};
}

void ll_callers_start(ll_callers *callers, ll_run *run, ll_carrier carrier)
{
    const int count = run->system->class_count;
    *callers = (ll_callers){.run = run, .carrier = carrier};
    callers->classes = LL_NEW(&run->arena, ll_caller, count);
    callers->calls = LL_NEW(&run->arena, int, count);
    callers->batches = LL_NEW(&run->arena, ll_batch_sizes, count);
    callers->varying = LL_NEW(&run->arena, ll_varying, count);
    for (int k = 0; k < count && !run->arena.failed; k++)
        describe_class(callers, k);
    callers->rates = ll_rate_tree_of(&run->arena, (size_t)callers->varying_count);
    if (callers->varying_count > 0)
        callers->poisson_rate = callers->total_rate = 1 / run->poisson_gap;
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
static inline double chance_to_enter(ll_callers *callers, int k, ll_place *place)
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
static inline bool hold_call(ll_callers *callers, int k, bool is_look, ll_place *place, double now)
{
    const double chance = chance_to_enter(callers, k, place);
    callers->classes[k].looks += is_look;
    callers->classes[k].refusals += is_look * (1 - chance);
    if (!happens(callers, chance))
        return false;
    callers->carrier.hold(callers->carrier.state, *place, 1);
    ll_count_call(callers, k, 1, now);
    return true;
}

static void refuse(ll_callers *callers, int k, int64_t calls, double now)
{
    const ll_caller *caller = &callers->classes[k];
    callers->run->activities[k].lost += calls;
    if (!caller->redials)
        return;
    ll_varying *redials = &callers->varying[caller->varying];
    for (int64_t call = 0; call < calls; call++)
        redials->waiting += happens(callers, redials->redial_chance);
    ll_vary_rate(callers, caller->varying, (double)redials->waiting, now);
}

static inline bool offer_call(ll_callers *callers, int k, bool is_look, double now)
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
        ll_count_call(callers, k, -1, now);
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

/* Whose attempt is due, where the stream's rate varies. Draws the time of the next one. */
static int take_attempt(ll_callers *callers, double now, bool *is_poisson)
{
    ll_run *run = callers->run;
    run->next_arrival = now + ll_exponential(&run->ziggurat, &run->random) / callers->total_rate;
    const double point = ll_unit_interval(ll_random_word(&run->random)) * callers->total_rate;
    *is_poisson = point >= callers->rates.sums[1];
    if (*is_poisson)
        return ll_choose(&run->poisson, ll_random_word(&run->random));
    const int index = (int)ll_rate_at(&callers->rates, point);
    ll_varying *varying = &callers->varying[index];
    if (varying->redial_chance > 0) {
        assert(varying->waiting > 0);
        ll_vary_rate(callers, index, (double)--varying->waiting, now);
        varying->has_emptied |= varying->waiting == 0;
    }
    return varying->class_index;
}

int64_t ll_callers_arrive(ll_callers *callers, double now, int *chain)
{
    ll_run *run = callers->run;
    bool is_poisson = true;
    const int k =
        callers->varying_count > 0 ? take_attempt(callers, now, &is_poisson) : ll_take_arrival(run);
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
    for (int v = 0; v < callers->varying_count; v++) {
        callers->varying[v].waiting_at_start = callers->varying[v].waiting;
        callers->varying[v].has_emptied = false;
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
    for (int v = 0; v < callers->varying_count && run->failure == LL_OK; v++) {
        const ll_varying *redials = &callers->varying[v];
        const ll_class *class = &run->system->classes[redials->class_index];
        const double growth = (double)(redials->waiting - redials->waiting_at_start);
        if (!ll_never_gives_up(class) || redials->has_emptied || growth <= 0 ||
            growth < SURE_GROWTH * stray_of(run, redials->class_index))
            continue;
        run->failure = ll_fail_advising(
            run->error, LL_NOT_APPLICABLE,
            ll_say("there is no steady state in sight: the callers of class '%.80s' redial until "
                   "they are served, and those who wait grew from %lld to %lld in one replication",
                   class->name, (long long)redials->waiting_at_start, (long long)redials->waiting),
            ll_say("lower the redial probability below 1, or lower the load, or make more room; "
                   "if they only settle slowly, set a longer simulation.warmup"));
    }
}
