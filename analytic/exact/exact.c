#include "analytic/exact/exact.h"

#include "analytic/exact/measure.h"
#include "analytic/linear/stationary.h"
#include "model/derived.h"

static ll_status count(ll_layout *layout, ll_census *census, const ll_system *system,
                       ll_exact_report *report, ll_arena *arena, ll_error *error)
{
    *report = (ll_exact_report){0};
    LL_TRY(ll_check_features(system, LL_CLASSIC_FEATURES, "chain", "exact", error));
    LL_TRY(ll_lay_out(layout, system, arena, error));
    const ll_status status = ll_take_census(census, layout, error);
    report->states = census->states;
    report->is_bound = census->is_bound;
    return status;
}

ll_status ll_exact_count(const ll_system *system, ll_exact_report *report, ll_error *error)
{
    ll_arena arena = {0};
    ll_layout layout;
    ll_census census;
    const ll_status status = count(&layout, &census, system, report, &arena, error);
    ll_arena_free(&arena);
    return status;
}

static ll_status solve(const ll_system *system, ll_solution *solution, ll_exact_report *report,
                       ll_arena *arena, ll_error *error)
{
    ll_layout layout;
    ll_census census;
    ll_exact_chain chain;
    LL_TRY(count(&layout, &census, system, report, arena, error));
    LL_TRY(ll_build_chain(&chain, &layout, &census, arena, error));
    const ll_generator *generator = &chain.generator;
    const double taken = ll_generator_bytes(generator->size, generator->first[generator->size],
                                            census.has_few_rates) +
                         8 * census.states + 8.0 * ll_occupancy_size(system);
    ll_stationary outcome;
    LL_TRY(
        ll_find_stationary(generator, chain.probability, LL_EXACT_MEMORY - taken, &outcome, error));
    report->states = generator->size;
    report->residual = outcome.residual;
    report->iterations = outcome.cycles;
    if (!ll_measure_chain(solution, &layout, &chain, outcome.least, arena) ||
        !ll_derive_values(system, solution->values))
        return ll_no_memory(error);
    solution->is_exact = true;
    const char *subject = ll_non_exponential_subject(system);
    if (subject)
        ll_describe(&solution->caveat,
                    "the times of %s are not exponential, but this system is insensitive: only "
                    "their means matter",
                    subject);
    return LL_OK;
}

ll_status ll_exact_solve(const ll_system *system, ll_solution *solution, ll_exact_report *report,
                         ll_error *error)
{
    ll_arena arena = {0};
    const ll_status status = solve(system, solution, report, &arena, error);
    ll_arena_free(&arena);
    return status;
}
