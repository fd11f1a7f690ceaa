#include "analytic/exact/exact.h"

#include "analytic/exact/cuts.h"
#include "analytic/exact/lay_out.h"
#include "analytic/exact/measure.h"
#include "analytic/exact/probe.h"
#include "analytic/exact/scope.h"
#include "analytic/exact/sheets.h"
#include "analytic/exact/sort.h"
#include "analytic/exact/walk.h"
#include "analytic/linear/stationary.h"
#include "model/derived.h"

#include <math.h>

/* About a minute, and about a tenth of a second. */
static const double most_walk_steps = 6e10, quick_walk_steps = 1e8;

/* One chain on its way from a system to a solution. */
typedef struct {
    ll_layout layout;
    ll_census census; /* of a ranked chain */
    ll_found found;   /* of a walked one */
    ll_exact_chain chain;
    double bytes; /* that the chain takes */
    ll_arena arena;
} attempt;

static attempt new_attempt(const atomic_bool *stop)
{
    return (attempt){
        .found = {.limits = {LL_MOST_STATES, LL_EXACT_MEMORY, most_walk_steps}, .stop = stop}};
}

static void end_attempt(attempt *self)
{
    ll_found_free(&self->found);
    ll_arena_free(&self->arena);
}

static ll_status count(attempt *self, const ll_system *system, const ll_cuts *cuts,
                       ll_exact_report *report, ll_error *error)
{
    const ll_layout *layout = &self->layout;
    LL_TRY(ll_lay_out(&self->layout, system, cuts->most_waiting, &self->arena, error));
    const double most = self->found.limits.states;
    double least;
    LL_TRY(ll_least_states(layout, &least, error));
    *report = (ll_exact_report){.states = least, .is_bound = true};
    if (!layout->is_walked) {
        const ll_status status = ll_take_census(&self->census, layout, least, most, error);
        *report =
            (ll_exact_report){.states = self->census.states, .is_bound = self->census.is_bound};
        return status;
    }
    if (least > most)
        return ll_refuse_states(least, true, most, "", error);
    const ll_status status = ll_walk(&self->found, layout, error);
    report->states = fmax(least, self->found.states.count);
    report->is_bound = status != LL_OK || !ll_has_only(system, ~(ll_features)LL_REDIALS);
    return status;
}

static ll_status count_within(const ll_system *system, double states, double steps,
                              ll_exact_report *report, ll_error *error)
{
    *report = (ll_exact_report){0};
    LL_TRY(ll_check_scope(system, error));
    attempt self = new_attempt(NULL);
    self.found.limits.states = fmin(states, LL_MOST_STATES);
    self.found.limits.steps = steps;
    self.found.only_counts = true;
    ll_cuts cuts;
    const ll_status status = ll_cuts_init(&cuts, system, &self.arena)
                                 ? count(&self, system, &cuts, report, error)
                                 : ll_no_memory(error);
    end_attempt(&self);
    return status;
}

ll_status ll_exact_count(const ll_system *system, ll_exact_report *report, ll_error *error)
{
    return count_within(system, LL_MOST_STATES, most_walk_steps, report, error);
}

ll_status ll_exact_count_within(const ll_system *system, double most_states,
                                ll_exact_report *report, ll_error *error)
{
    return count_within(system, most_states, most_walk_steps, report, error);
}

ll_status ll_exact_count_quickly(const ll_system *system, ll_exact_report *report, ll_error *error)
{
    return count_within(system, LL_MOST_STATES, quick_walk_steps, report, error);
}

/* A walk finds only the orders that follow from the first, so it cannot see whether others would
 * give another answer. Ranking sees them all, and the classes have no part in the question. */
static ll_status check_overtaking(const ll_system *system, const atomic_bool *stop, ll_error *error)
{
    ll_system customers = *system;
    customers.class_count = customers.parameter_count = 0;
    attempt self = new_attempt(stop);
    ll_exact_report report;
    ll_status status = count(&self, &customers, &(ll_cuts){0}, &report, error);
    if (status == LL_OK && self.layout.queue_count > 0)
        status = ll_build_chain(&self.chain, &self.layout, &self.census, stop, &self.arena, error);
    end_attempt(&self);
    return status;
}

static ll_status build(attempt *self, const atomic_bool *stop, ll_error *error)
{
    const ll_layout *layout = &self->layout;
    const ll_generator *generator = &self->chain.generator;
    if (layout->is_walked) {
        if (!ll_sort_into_chain(&self->chain, &self->found, &self->arena))
            return ll_no_memory(error);
        self->bytes = (double)sizeof(uint64_t) * generator->size * self->found.states.words;
        ll_found_free(&self->found);
        if (layout->queue_count > 0)
            LL_TRY(check_overtaking(layout->system, stop, error));
        LL_TRY(ll_check_callers_leave(layout, &self->chain, error));
    } else {
        LL_TRY(ll_build_chain(&self->chain, layout, &self->census, stop, &self->arena, error));
    }
    const double states = generator->size, transitions = generator->first[generator->size];
    self->bytes += ll_generator_bytes(states, transitions, generator->code) +
                   sizeof(double) * (states + ll_occupancy_size(layout->system));
    /* The labels only make the solver quicker, so they give way where memory is short. */
    const double labels = sizeof *generator->sheet * states;
    if (self->bytes + labels + ll_stationary_least_bytes(states, transitions) > LL_EXACT_MEMORY)
        return LL_OK;
    if (!ll_label_sheets(&self->chain, layout, &self->arena))
        return ll_no_memory(error);
    self->bytes += labels;
    return LL_OK;
}

static ll_status solve(attempt *self, const ll_system *system, const ll_cuts *cuts,
                       ll_solution *solution, ll_exact_report *report, ll_error *error)
{
    ll_exact_chain *chain = &self->chain;
    LL_TRY(count(self, system, cuts, report, error));
    LL_TRY(build(self, solution->stop, error));
    const ll_budget budget = {LL_EXACT_MEMORY - self->bytes, solution->stop, solution->done};
    ll_stationary outcome;
    LL_TRY(ll_find_stationary(&chain->generator, chain->probability, budget, &outcome, error));
    *report = (ll_exact_report){.states = chain->generator.size,
                                .residual = outcome.residual,
                                .iterations = outcome.cycles};
    chain->least = outcome.least;
    return ll_measure_chain(solution, &self->layout, chain, error);
}

static ll_status solve_until_cuts_hold(const ll_system *system, ll_cuts *cuts,
                                       ll_solution *solution, ll_exact_report *report,
                                       ll_error *error)
{
    ll_status status = LL_OK;
    for (bool has_raised = true; status == LL_OK && has_raised;) {
        attempt self = new_attempt(solution->stop);
        status = solve(&self, system, cuts, solution, report, error);
        if (status == LL_OK)
            status = ll_raise_cuts(cuts, &self.layout, &self.chain, solution, &has_raised, error);
        end_attempt(&self);
    }
    for (int k = 0; k < system->class_count; k++) {
        report->most_waiting = ll_max(report->most_waiting, cuts->most_waiting[k]);
        report->at_cut += cuts->at_cut[k];
    }
    if (status == LL_TOO_LARGE && report->most_waiting > 0)
        ll_describe(&error->cause, "with room for %d callers who wait to redial, %s",
                    report->most_waiting, error->cause.text);
    return status;
}

/* The values of a chain whose cut was too low are no answer. */
static void forget_values(const ll_system *system, ll_solution *solution)
{
    for (int r = 0; r < system->row_count; r++)
        solution->values[r] = NAN;
    for (int j = 0; j < ll_occupancy_size(system); j++)
        solution->occupancy[j] = NAN;
}

ll_status ll_exact_solve(const ll_system *system, ll_solution *solution, ll_exact_report *report,
                         ll_error *error)
{
    *report = (ll_exact_report){0};
    LL_TRY(ll_check_scope(system, error));
    ll_arena arena = {0};
    ll_cuts cuts;
    ll_status status = ll_cuts_init(&cuts, system, &arena)
                           ? solve_until_cuts_hold(system, &cuts, solution, report, error)
                           : ll_no_memory(error);
    ll_arena_free(&arena);
    if (status == LL_OK && !ll_derive_values(system, solution->values))
        status = ll_no_memory(error);
    if (status != LL_OK) {
        forget_values(system, solution);
        return status;
    }
    solution->is_exact = true;
    const char *subject = ll_non_exponential_subject(system);
    if (subject)
        ll_describe(&solution->caveat,
                    "the times of %s are not exponential, but this system is insensitive: only "
                    "their means matter",
                    subject);
    return LL_OK;
}
