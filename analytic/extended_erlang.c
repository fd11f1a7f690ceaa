/* Extended Erlang B, and the same idea for every other formula. Callers who redial slowly come back
 * at times that no longer depend on the state, as more Poisson traffic. That raises a load a to
 *   A = a / (1 - p B(A)),
 * where p is the probability of a redial and B the call congestion. The unknown of each class that
 * redials is log(a / A). */
#include "analytic/common.h"
#include "analytic/default_method.h"
#include "analytic/fixed_point/fixed_point.h"
#include "analytic/link/link.h"
#include "analytic/network/network.h"
#include "analytic/routes/link_group.h"
#include "model/redials.h"

#include <math.h>

#define MOST_ATTEMPTS 1e4     /* of a caller, in the mean. Beyond it 1 - p B has too few digits */
#define NESTED_TOLERANCE 1e-8 /* around a formula that is a fixed point itself */

enum { FEWEST_SWEEPS = 10, MOST_SWEEPS = 2000 };

typedef struct {
    int fresh;   /* the class */
    int redials; /* the same, unless it has batches: their calls redial alone, as a further class */
} caller;

typedef struct {
    const ll_system *system;
    ll_system raised; /* without redials, and with their load added */
    const ll_method *method;
    bool is_simplified; /* reduced load stands in for a product form that costs too much */
    caller *callers;
    int count;
    ll_solution latest;
    ll_arena scratch; /* holds `latest` */
    const atomic_bool *stop;
} raising;

static ll_status add_caller(raising *self, int k, ll_error *error)
{
    ll_system *raised = &self->raised;
    const ll_class *class = &raised->classes[k];
    caller *added = &self->callers[self->count++];
    *added = (caller){k, k};
    if (class->batch.kind == LL_NO_BATCH)
        return LL_OK;
    if (class->max_calls != LL_NO_CALL_LIMIT)
        return ll_fail(
            error, LL_NOT_APPLICABLE,
            "extended-erlang does not cover batches, redials and max_calls in one class, "
            "as in %s",
            class->name);
    added->redials = raised->class_count++;
    raised->classes[added->redials] = *class;
    raised->classes[added->redials].batch = (ll_batch){0};
    return LL_OK;
}

/* Reduced load is a search itself, whose cost is not known beforehand. It counts as free. */
static ll_status count_steps(const ll_method *method, const ll_system *system, double *steps,
                             ll_error *error)
{
    *steps = 0;
    if (method == &ll_reduced_load_method)
        return LL_OK;
    if (method == &ll_limited_availability_method)
        return ll_link_group_steps(system, steps, error);
    if (!ll_is_one_link(system))
        return ll_network_steps(system, steps, error);
    ll_cost cost = {0};
    LL_TRY(ll_link_cost(system, LL_MOST_FORMULA_STEPS, &cost, error));
    *steps = cost.steps;
    return LL_OK;
}

/* The default formula, unless solving it again and again would cost too much. */
static ll_status choose_method(raising *self, ll_error *error)
{
    const ll_system *raised = &self->raised;
    LL_TRY(ll_default_without_redials(raised, &self->method, error));
    double steps = 0;
    LL_TRY(count_steps(self->method, raised, &steps, error));
    const ll_cost least = {.steps = FEWEST_SWEEPS * steps};
    if (ll_is_affordable(least) || self->method != &ll_product_form_method ||
        ll_is_one_link(raised) || ll_has_closed_chain(raised))
        return ll_check_cost(least, "extended-erlang, which solves the system many times,",
                             "count bandwidth in larger units", error);
    self->method = &ll_reduced_load_method;
    self->is_simplified = true;
    return ll_method_accepts(self->method, raised, error);
}

static ll_status prepare(raising *self, ll_error *error)
{
    const ll_system *system = self->system;
    ll_system *raised = &self->raised;
    *raised = *system;
    raised->arena = (ll_arena){0};
    raised->classes = LL_NEW(&raised->arena, ll_class, 2 * system->class_count);
    self->callers = LL_NEW(&raised->arena, caller, system->class_count);
    if (raised->arena.failed)
        return ll_no_memory(error);
    for (int k = 0; k < system->class_count; k++) {
        raised->classes[k] = system->classes[k];
        raised->classes[k].redial = (ll_redial){0};
        if (system->classes[k].redial.probability > 0)
            LL_TRY(add_caller(self, k, error));
    }
    if (!self->count)
        return ll_fail(error, LL_NOT_APPLICABLE, "extended-erlang needs a class that redials");
    LL_TRY(ll_check_redials(system, error));
    if (!ll_list_rows(raised))
        return ll_no_memory(error);
    return choose_method(self, error);
}

static double latest_value(const raising *self, int k, ll_measure measure, int number)
{
    return self->latest.values[ll_row_of(&self->raised, LL_OF_CLASS, k, measure) + number];
}

/* What a class's value of a measure is a mean over. */
static double weight_of(const raising *self, int k, ll_measure measure)
{
    const double attempts = self->raised.classes[k].rate;
    if (measure == LL_CALL_CONGESTION || measure == LL_TIME_CONGESTION)
        return attempts;
    if (measure == LL_GRANTED_BANDWIDTH)
        return latest_value(self, k, LL_MEAN_CALLS, 0);
    return attempts * (1 - latest_value(self, k, LL_CALL_CONGESTION, 0));
}

/* Over the fresh calls and the redials together. */
static double joint_value(const raising *self, const caller *who, ll_measure measure, int number)
{
    const double fresh = latest_value(self, who->fresh, measure, number);
    const double weight = weight_of(self, who->redials, measure);
    if (who->redials == who->fresh || !(weight > 0))
        return fresh;
    const double redials = latest_value(self, who->redials, measure, number);
    if (measure == LL_MEAN_CALLS)
        return fresh + redials;
    return fresh + (redials - fresh) * weight / (weight + weight_of(self, who->fresh, measure));
}

static ll_status sweep(void *context, const double *guess, double *image, ll_error *error)
{
    raising *self = context;
    if (ll_must_stop(self->stop))
        return ll_stopped(error);
    const double least = -log(MOST_ATTEMPTS);
    for (int i = 0; i < self->count; i++) {
        const caller *who = &self->callers[i];
        const double fresh = self->system->classes[who->fresh].rate;
        const double added = fresh * expm1(-fmax(guess[i], least));
        self->raised.classes[who->redials].rate =
            who->redials == who->fresh ? fresh + added : fmax(added, 0);
    }
    ll_arena_free(&self->scratch);
    if (!ll_solution_init(&self->latest, &self->raised, &self->scratch))
        return ll_no_memory(error);
    self->latest.stop = self->stop;
    LL_TRY(ll_method_solve(self->method, &self->raised, &self->latest, error));
    for (int i = 0; i < self->count; i++) {
        const ll_class *class = &self->system->classes[self->callers[i].fresh];
        const double lost = joint_value(self, &self->callers[i], LL_CALL_CONGESTION, 0);
        image[i] = class->rate > 0 ? fmax(log1p(-class->redial.probability * lost), least) : 0;
    }
    return LL_OK;
}

static ll_status check_steady(const raising *self, ll_error *error)
{
    for (const caller *who = self->callers; who < self->callers + self->count; who++) {
        const ll_class *class = &self->system->classes[who->fresh];
        const double lost = joint_value(self, who, LL_CALL_CONGESTION, 0);
        if (class->rate > 0 && (1 - class->redial.probability * lost) * MOST_ATTEMPTS <= 1)
            return ll_fail_advising(error, LL_NOT_APPLICABLE,
                                    ll_say("the callers of %s would each try over %g times, so "
                                           "their redials have " LL_NO_STEADY_STATE
                                           " or nearly none",
                                           class->name, MOST_ATTEMPTS),
                                    ll_say("lower the load or redial.probability"));
    }
    return LL_OK;
}

static void write_rows(const raising *self, ll_solution *solution)
{
    const ll_system *system = self->system;
    const caller *who = self->callers, *end = who + self->count;
    for (int r = 0; r < system->row_index.measured_count; r++) {
        const ll_row *row = &system->rows[r];
        who += who < end && (row->of != LL_OF_CLASS || row->index > who->fresh);
        const bool redials = who < end && row->of == LL_OF_CLASS && row->index == who->fresh;
        const int same = ll_row_of(&self->raised, row->of, row->index, row->measure) + row->mode;
        solution->values[r] =
            redials ? joint_value(self, who, row->measure, row->mode) : self->latest.values[same];
    }
    for (int j = 0; j < ll_occupancy_size(system); j++)
        solution->occupancy[j] = self->latest.occupancy[j];
}

static void add_caveats(const raising *self, ll_solution *solution)
{
    solution->caveat = self->latest.caveat;
    solution->has_two_states = self->latest.has_two_states;
    if (self->is_simplified)
        ll_add_caveat(solution, "the links count as independent, as in reduced-load, since solving "
                                "the product form many times costs too much");
    for (const caller *who = self->callers; who < self->callers + self->count; who++) {
        const ll_class *class = &self->system->classes[who->fresh];
        if (class->redial.delay >= class->modes->holding)
            continue;
        const ll_message caveat =
            ll_say("the formula assumes slow redials, but those of %s come within a holding time "
                   "and are refused more often",
                   class->name);
        ll_add_caveat(solution, caveat.text);
        return;
    }
}

static ll_status raise_loads(raising *self, ll_solution *solution, ll_error *error)
{
    self->stop = solution->stop;
    const bool is_nested = self->method == &ll_reduced_load_method;
    const ll_fixed_point problem = {.size = self->count,
                                    .most_sweeps = MOST_SWEEPS,
                                    .tolerance = is_nested ? NESTED_TOLERANCE : LL_FINE_TOLERANCE,
                                    .sweep = sweep,
                                    .context = self,
                                    .keeps_to_flow = true,
                                    .done = solution->done,
                                    .done_share = 1};
    LL_TRY(ll_find_fixed_point(&problem, error));
    LL_TRY(check_steady(self, error));
    write_rows(self, solution);
    add_caveats(self, solution);
    return LL_OK;
}

/* Without a solution, only checks. */
static ll_status solve(const ll_system *system, ll_solution *solution, ll_error *error)
{
    raising self = {.system = system};
    ll_status status = prepare(&self, error);
    if (status == LL_OK && solution)
        status = raise_loads(&self, solution, error);
    ll_arena_free(&self.scratch);
    ll_system_free(&self.raised);
    return status;
}

static ll_status accepts(const ll_system *system, ll_error *error)
{
    return solve(system, NULL, error);
}

const ll_method ll_extended_erlang_method = {
    .name = "extended-erlang",
    .summary = "raises each load by the calls that come back; approximate, and closest for slow "
               "redials",
    .applies_to = "systems with redials that would have a formula without them",
    .supports = LL_CLASSIC_FEATURES | LL_REDIALS | LL_CALL_LIMITS | LL_PASCAL | LL_BATCHES |
                LL_ALTERNATIVES | LL_ROUTE_CHOICE,
    .exact_for = 0,
    .insensitive_for = 0,
    .accepts = accepts,
    .solve = solve,
};
