#include "src/size/trial.h"

#include "analytic/common.h"
#include "model/limits.h"

#include <math.h>
#include <string.h>

/* A larger chain would take longer than a simulation does. Beyond the papers' models its states
 * must be walked or have many moves, and each costs more. */
#define MOST_CLASSIC_STATES 2e6
#define MOST_OTHER_STATES 2e5

static void *copy_of(const void *entries, int count, size_t size, ll_arena *arena)
{
    void *copy = ll_arena_array(arena, (size_t)count, size);
    return copy && count ? memcpy(copy, entries, (size_t)count * size) : copy;
}

/* What no search changes is shared with the given system. */
static void copy_system(ll_trial *trial)
{
    const ll_system *given = trial->given;
    ll_system *system = &trial->system;
    ll_arena *arena = &trial->arena;
    *system = *given;
    system->arena = (ll_arena){0};
    system->rows = NULL;
    system->row_count = 0;
    system->row_index = (ll_row_index){0};
    system->links = copy_of(given->links, given->link_count, sizeof(ll_link), arena);
    system->classes = copy_of(given->classes, given->class_count, sizeof(ll_class), arena);
    system->chains = copy_of(given->chains, given->chain_count, sizeof(ll_customer_chain), arena);
    for (int k = 0; !arena->failed && k < given->class_count; k++) {
        ll_class *class = &system->classes[k];
        class->carried_load = 0;
        class->modes = copy_of(class->modes, class->mode_count, sizeof(ll_mode), arena);
    }
}

/* Notes the route's widths, and says whether it crosses a link that is sized. */
static bool walk_route(ll_trial *trial, const ll_route *route)
{
    bool crosses = false;
    for (int h = 0; h < route->hop_count; h++) {
        trial->widest = ll_max(trial->widest, route->hops[h].bandwidth);
        crosses |= ll_trial_sizes(trial, route->hops[h].link);
    }
    return crosses;
}

static void add_caller(ll_trial *trial, ll_caller caller)
{
    trial->callers[trial->caller_count++] = caller;
    trial->target_count += caller.target > 0;
}

/* The common target is for those that the sized links can help. */
static void list_callers(ll_trial *trial)
{
    const ll_system *system = &trial->system;
    const double common = trial->question->target;
    for (int k = 0; k < system->class_count; k++) {
        ll_class *class = &system->classes[k];
        bool crosses = false;
        for (int r = 0; r <= class->alternative_count; r++)
            crosses |= walk_route(trial, ll_class_route(class, r));
        if (trial->question->goal == LL_FOR_OFFERED)
            class->target = 0;
        else if (class->target == 0 && crosses)
            class->target = common;
        add_caller(trial, (ll_caller){class->name, LL_OF_CLASS, k, class->target});
    }
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (step->station != LL_LOSS_STEP)
            continue;
        const bool has_target =
            walk_route(trial, &step->route) && trial->question->goal != LL_FOR_OFFERED;
        add_caller(trial, (ll_caller){step->name, LL_OF_STEP, s, has_target ? common : 0});
    }
}

ll_status ll_trial_start(ll_trial *trial, const ll_size_question *question, const ll_system *given,
                         ll_error *error)
{
    *trial = (ll_trial){.question = question,
                        .given = given,
                        .given_factor = 1,
                        .most_states = ll_has_only(given, LL_CLASSIC_FEATURES | LL_CARRIED_LOAD)
                                           ? MOST_CLASSIC_STATES
                                           : MOST_OTHER_STATES,
                        .factor = 1};
    if (!given->link_count)
        return ll_fail(error, LL_NOT_APPLICABLE, "the scenario has no link, so no call is lost");
    LL_TRY(ll_find_named(question, given, &trial->named, error));
    copy_system(trial);
    ll_arena *arena = &trial->arena;
    const int most_callers = given->class_count + given->step_count;
    trial->callers = LL_NEW(arena, ll_caller, most_callers);
    trial->last.blocking = LL_NEW(arena, double, most_callers);
    trial->last.readings = LL_NEW(arena, ll_reading, most_callers);
    trial->link_units = LL_NEW(arena, double, given->link_count);
    if (arena->failed)
        return ll_no_memory(error);
    trial->link = &trial->system.links[question->link_name ? trial->named : 0];
    list_callers(trial);
    if (!trial->caller_count)
        return ll_fail(error, LL_NOT_APPLICABLE, "no calls use a link, so none is lost");
    trial->judge = question->uses_chain  ? LL_JUDGE_CHAIN
                   : question->simulates ? LL_JUDGE_SIMULATION
                                         : LL_JUDGE_FORMULA;
    return LL_OK;
}

/* Only a one-link system has a limit above its capacity, or thresholds. */
static int in_proportion(const ll_trial *trial, int units, int capacity)
{
    const int64_t given = trial->given->links->capacity;
    const int64_t scaled = (2 * (int64_t)units * capacity + given) / (2 * given);
    return scaled < LL_MAX_UNITS - LL_MAX_MODES || units == trial->given->links->limit
               ? (int)scaled
               : LL_MAX_UNITS - LL_MAX_MODES;
}

int ll_trial_limit(const ll_trial *trial, int capacity)
{
    return in_proportion(trial, trial->given->links->limit, capacity);
}

int ll_trial_most_capacity(const ll_trial *trial)
{
    const ll_link *link = trial->given->links;
    return (int)((int64_t)LL_MAX_UNITS * link->capacity / link->limit);
}

void ll_trial_set_capacity(ll_trial *trial, int capacity)
{
    for (int l = 0; l < trial->system.link_count; l++) {
        if (!ll_trial_sizes(trial, l))
            continue;
        trial->system.links[l].capacity = capacity;
        trial->system.links[l].limit = ll_trial_limit(trial, capacity);
    }
    for (int k = 0; trial->question->scales_thresholds && k < trial->system.class_count; k++) {
        const ll_class *given = &trial->given->classes[k];
        ll_mode *modes = trial->system.classes[k].modes;
        for (int m = 1; given->policy == LL_THRESHOLDS && m < given->mode_count; m++)
            modes[m].above = ll_max(in_proportion(trial, given->modes[m].above, capacity),
                                    m > 1 ? modes[m - 1].above + 1 : 0);
    }
}

void ll_trial_forget_traffic(ll_trial *trial)
{
    trial->recursion.settled = 0;
    trial->truncation.count = 0;
}

void ll_trial_set_load_factor(ll_trial *trial, double factor)
{
    trial->factor = factor;
    for (int k = 0; k < trial->system.class_count; k++)
        trial->system.classes[k].rate = trial->given->classes[k].rate * factor;
    for (int c = 0; c < trial->system.chain_count; c++)
        trial->system.chains[c].rate = trial->given->chains[c].rate * factor;
    ll_trial_forget_traffic(trial);
}

int ll_trial_counted_class(const ll_trial *trial)
{
    const ll_class *classes = trial->given->classes;
    int counted = LL_UNNAMED;
    for (int k = 0; k < trial->given->class_count; k++) {
        const bool is_eligible = !trial->question->class_name || k == trial->named;
        if (is_eligible && classes[k].sources > (counted < 0 ? 0 : classes[counted].sources))
            counted = k;
    }
    return counted;
}

void ll_trial_set_sources(ll_trial *trial, int sources)
{
    const ll_class *given = trial->given->classes;
    const int counted = ll_trial_counted_class(trial);
    for (int k = 0; k < trial->given->class_count; k++)
        if (given[k].sources != LL_POISSON && (k == counted || !trial->question->class_name))
            trial->system.classes[k].sources =
                (int)fmax(1, round((double)given[k].sources * sources / given[counted].sources));
    ll_trial_forget_traffic(trial);
}

void ll_trial_free(ll_trial *trial)
{
    ll_resumed_recursion_free(&trial->recursion);
    ll_truncation_free(&trial->truncation);
    ll_arena_free(&trial->arena);
}
