#include "sim/events/callers.h"

#include "model/redials.h"
#include "sim/traffic.h"

#include <assert.h>
#include <limits.h>

/* Callers are piling up if their number has grown by this many standard deviations. */
#define SURE_GROWTH 5.0
/* A flood is this many attempts for each fresh call. Callers then take any room at once, so if
 * their number still grows, it will grow for ever. */
#define FLOOD_ATTEMPTS 1000.0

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

void ll_callers_start(ll_callers *callers, ll_run *run, const int *occupancy)
{
    const int count = run->system->class_count;
    *callers = (ll_callers){.run = run, .occupancy = occupancy};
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

double ll_ask_rule(ll_callers *callers, int class_index)
{
    ll_run *run = callers->run;
    double chance = 0;
    if (run->failure == LL_OK)
        run->failure = ll_rule_chance(run->rules, class_index, callers->calls, callers->occupancy,
                                      &chance, run->error);
    return chance;
}

void ll_end_any_wait(ll_callers *callers)
{
    ll_attempts *attempts = &callers->attempts;
    if (attempts->parent == LL_NO_PARENT || !callers->classes[callers->run->next_subject].redials)
        return;
    const int family = callers->classes[callers->run->next_subject].family;
    assert(attempts->families[family].count > 0);
    attempts->parent = LL_NO_PARENT;
    ll_remove_parent(attempts, family);
    callers->waiting[family].has_emptied |= attempts->families[family].count == 0;
}

bool ll_make_room_to_hold(ll_callers *callers, size_t count)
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

void ll_callers_begin_measuring(ll_callers *callers)
{
    callers->is_measuring = true;
    for (int k = 0; k < callers->run->system->class_count; k++)
        callers->classes[k].looks = callers->classes[k].refusals = 0;
    for (int family = 0; family < callers->attempts.family_count; family++) {
        callers->waiting[family].marked_count = (double)callers->attempts.families[family].count;
        callers->waiting[family].marked_time = 0;
        callers->waiting[family].has_emptied = false;
    }
}

/* The standard deviation of the change in the number waiting over this time, if it has no trend.
 * It comes from the class's own arrivals and departures, and from spells in which other calls keep
 * the class out. */
static double stray_of(const ll_run *run, int k, double time)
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
    return sqrt(class->rate * time * (clumps + class->rate * spell));
}

static double time_so_far(const ll_run *run)
{
    return run->duration + run->lists[LL_REAL].clock;
}

static void check_growth(const ll_callers *callers, int family)
{
    ll_run *run = callers->run;
    const ll_waiting *waiting = &callers->waiting[family];
    const int k = callers->attempts.families[family].class_index;
    const double count = (double)callers->attempts.families[family].count;
    const double growth = count - waiting->marked_count;
    if (run->failure != LL_OK || !ll_never_gives_up(&run->system->classes[k]) || growth <= 0 ||
        growth < SURE_GROWTH * stray_of(run, k, time_so_far(run) - waiting->marked_time))
        return;
    run->failure = ll_fail_advising(
        run->error, LL_NOT_APPLICABLE,
        ll_say("there is " LL_NO_STEADY_STATE
               " in sight: the callers of class '%.80s' redial until "
               "they are served, and those who wait grew from %.0f to %.0f in one replication",
               run->system->classes[k].name, waiting->marked_count, count),
        ll_say("lower the redial probability below 1, or lower the load, or make more room%s",
               callers->is_measuring
                   ? "; if they only settle slowly, set a longer simulation.warmup"
                   : ""));
}

void ll_check_flood(ll_callers *callers)
{
    if (!callers->has_redials || callers->is_measuring)
        return;
    for (int family = 0; family < callers->attempts.family_count; family++) {
        const ll_parents *parents = &callers->attempts.families[family];
        ll_waiting *waiting = &callers->waiting[family];
        const double fresh_rate = callers->run->system->classes[parents->class_index].rate;
        if ((double)parents->count * parents->rate_of_one < FLOOD_ATTEMPTS * fresh_rate) {
            waiting->marked_count = (double)parents->count;
            waiting->marked_time = time_so_far(callers->run);
        } else if ((double)parents->count > 2 * waiting->marked_count) {
            check_growth(callers, family);
        }
    }
}

void ll_check_waiting(const ll_callers *callers)
{
    for (int family = 0; family < callers->attempts.family_count; family++)
        if (!callers->waiting[family].has_emptied)
            check_growth(callers, family);
}
