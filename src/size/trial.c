#include "src/size/trial.h"

#include "analytic/common.h"
#include "analytic/exact/exact.h"
#include "analytic/product_form.h"
#include "model/limits.h"
#include "src/text/suggest.h"

#include <math.h>
#include <string.h>

#define ROUNDING 1e-12
/* Nearer its target than this, a short cut's value is left to the method to decide. */
#define CLOSE_CALL 1e-8

enum { STEPS_TO_START = 500, STEPS_PER_STATE = 400, STEPS_PER_REFINED_CELL = 300 };

ll_status ll_trial_start(ll_trial *trial, const ll_size_question *question, const ll_system *given,
                         ll_error *error)
{
    *trial = (ll_trial){.question = question, .given = given, .link = given->links[0]};
    ll_arena *arena = &trial->arena;
    ll_class *classes = LL_NEW(arena, ll_class, given->class_count);
    trial->system = (ll_system){.links = &trial->link,
                                .link_count = 1,
                                .classes = classes,
                                .class_count = given->class_count};
    trial->blocking = LL_NEW(arena, double, given->class_count);
    trial->time_congestion = LL_NEW(arena, double, given->class_count);
    for (int k = 0; !arena->failed && k < given->class_count; k++) {
        ll_class *class = &classes[k];
        *class = given->classes[k];
        class->target = class->target > 0 ? class->target : question->target;
        class->modes = LL_NEW(arena, ll_mode, class->mode_count);
        if (class->modes)
            memcpy(class->modes, given->classes[k].modes, class->mode_count * sizeof(ll_mode));
        trial->target_count += class->target > 0;
        trial->widest = ll_max(trial->widest, given->classes[k].modes->bandwidth);
    }
    /* Small trials may round the limit down to the capacity, but one method should judge all. */
    trial->uses_chain =
        question->uses_chain || (!question->method && ll_mixes_stream_with_compression(given));
    return arena->failed ? ll_no_memory(error) : LL_OK;
}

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
    trial->link.capacity = capacity;
    trial->link.limit = ll_trial_limit(trial, capacity);
    for (int k = 0; trial->question->scales_thresholds && k < trial->system.class_count; k++) {
        const ll_class *given = &trial->given->classes[k];
        ll_mode *modes = trial->system.classes[k].modes;
        for (int m = 1; given->policy == LL_THRESHOLDS && m < given->mode_count; m++)
            modes[m].above = ll_max(in_proportion(trial, given->modes[m].above, capacity),
                                    m > 1 ? modes[m - 1].above + 1 : 0);
    }
}

void ll_trial_set_load_factor(ll_trial *trial, double factor)
{
    for (int k = 0; k < trial->system.class_count; k++)
        trial->system.classes[k].rate = trial->given->classes[k].rate * factor;
    trial->recursion.settled = 0;
    trial->truncation.count = 0;
}

bool ll_meets_target(double blocking, double target)
{
    return blocking / (target * (1 + ROUNDING)) <= 1;
}

/* False if some class is too close to call. */
static bool weigh(ll_trial *trial)
{
    bool is_clear = true;
    trial->excess = 0;
    trial->worst = 0;
    for (int k = 0; k < trial->system.class_count; k++) {
        const double target = trial->system.classes[k].target;
        const double excess = target > 0 ? trial->blocking[k] / (target * (1 + ROUNDING)) : 0;
        is_clear &= target == 1 || fabs(excess - 1) > CLOSE_CALL;
        if (excess > trial->excess) {
            trial->excess = excess;
            trial->worst = k;
        }
    }
    return is_clear;
}

static double cell_count(const ll_system *system)
{
    double modes = 0;
    for (int k = 0; k < system->class_count; k++)
        modes += system->classes[k].mode_count;
    return modes * (system->links->limit + 1.0);
}

static ll_status solve_by_method(ll_trial *trial, const ll_system *system, ll_solution *solution,
                                 ll_error *error)
{
    const ll_method *method = trial->uses_chain ? NULL : trial->question->method;
    if (method) {
        LL_TRY(ll_method_accepts(method, system, error));
    } else if (!trial->uses_chain) {
        const ll_status status = ll_default_method(system, &method, error);
        if (status == LL_NOT_APPLICABLE)
            method = NULL;
        else
            LL_TRY(status);
    }
    trial->method = method;
    if (method) {
        const bool is_heavy = method == &ll_refined_method || ll_has_finite_sources(system);
        trial->cost = STEPS_TO_START + cell_count(system) * (is_heavy ? STEPS_PER_REFINED_CELL : 3);
        return ll_method_solve(method, system, solution, error);
    }
    ll_exact_report report = {0};
    const ll_status status = ll_exact_solve(system, solution, &report, error);
    trial->cost = STEPS_TO_START + STEPS_PER_STATE * report.states;
    return status;
}

static ll_status read_blocking(ll_trial *trial, const ll_system *system,
                               const ll_solution *solution, ll_error *error)
{
    for (int k = 0; k < system->class_count; k++) {
        const double calls =
            solution->values[ll_row_of(system, LL_OF_CLASS, k, LL_CALL_CONGESTION)];
        const double time = solution->values[ll_row_of(system, LL_OF_CLASS, k, LL_TIME_CONGESTION)];
        /* Without traffic no call is lost, but one that came would see the time congestion. */
        trial->blocking[k] = isnan(calls) && system->classes[k].rate == 0 ? time : calls;
        trial->time_congestion[k] = time;
        if (isnan(trial->blocking[k]))
            return ll_fail(error, LL_FAILED, "the method gives no call congestion for %s",
                           system->classes[k].name);
    }
    trial->is_exact = solution->is_exact;
    trial->caveat = solution->caveat;
    weigh(trial);
    return LL_OK;
}

ll_status ll_trial_solve(ll_trial *trial, ll_error *error)
{
    ll_system system = trial->system;
    ll_solution solution;
    ll_status status = ll_list_rows(&system) && ll_solution_init(&solution, &system, &system.arena)
                           ? solve_by_method(trial, &system, &solution, error)
                           : ll_no_memory(error);
    if (status == LL_OK)
        status = read_blocking(trial, &system, &solution, error);
    ll_system_free(&system);
    if (status == LL_TOO_LARGE && trial->uses_chain)
        ll_describe(&error->advice, "%s",
                    trial->question->uses_chain ? "leave out --exact"
                                                : "sweep link.capacity with `losslab run`");
    if (status != LL_OK && status != LL_NO_MEMORY)
        ll_describe(&error->cause, "cannot size by %s at a capacity of %d: %s",
                    trial->question->method ? trial->question->method->name
                    : trial->uses_chain     ? "the exact chain"
                                            : "formula",
                    trial->link.capacity, error->cause.text);
    return status;
}

/* Whether the method gives the recursion's values for the system as it stands. */
static bool follows_recursion(const ll_trial *trial)
{
    const ll_method *method = trial->question->method;
    if (!ll_has_only(&trial->system, LL_CLASSIC_FEATURES) ||
        ll_mixes_stream_with_compression(&trial->system))
        return false;
    if (!trial->uses_chain && (!method || method == &ll_recursion_method))
        return true;
    return (trial->uses_chain || method == &ll_product_form_method) &&
           ll_has_product_form(&trial->system, NULL);
}

ll_status ll_trial_probe(ll_trial *trial, ll_error *error)
{
    const ll_system *system = &trial->system;
    bool is_found = false;
    if (follows_recursion(trial) && !ll_has_finite_sources(system)) {
        LL_TRY(ll_run_shared_recursion(&trial->recursion, system, trial->blocking, &trial->cost,
                                       error));
        is_found = true;
    } else if (trial->question->goal == LL_FOR_CAPACITY && follows_recursion(trial) &&
               ll_can_truncate(trial->given)) {
        LL_TRY(ll_truncate(&trial->truncation, system, trial->blocking, &is_found, error));
        trial->cost = system->class_count;
    }
    return is_found && weigh(trial) ? LL_OK : ll_trial_solve(trial, error);
}

void ll_trial_free(ll_trial *trial)
{
    ll_shared_recursion_free(&trial->recursion);
    ll_truncation_free(&trial->truncation);
    ll_arena_free(&trial->arena);
}
