#include "tests/support/replications.h"

#include "model/derived.h"
#include "sim/warmup.h"

#define HANDFUL 20.0
#define ROUNDING 1e-6

static ll_tally tally_on(const ll_engine *engine, ll_system *system, ll_replication replication)
{
    ll_arena *arena = &system->arena;
    ll_tally tally = {.amount = LL_NEW(arena, double, system->row_count),
                      .base = LL_NEW(arena, double, system->row_count),
                      .occupancy = LL_NEW(arena, double, ll_occupancy_size(system))};
    ll_error error = {.cause = {"out of memory"}};
    if (arena->failed || ll_engine_run(engine, system, &replication, &tally, &error) != LL_OK)
        ck_abort_msg("%s", ll_error_text(&error).text);
    ll_derive_tally(system, tally.amount, tally.base);
    return tally;
}

ll_tally tally_of(ll_system *system, ll_replication replication)
{
    return tally_on(&ll_events_engine, system, replication);
}

replications replicate_on(const ll_engine *engine, ll_system system, int count,
                          ll_replication first)
{
    ll_error error;
    ck_assert_msg(ll_engine_accepts(engine, &system, &error) == LL_OK, "%s",
                  ll_error_text(&error).text);
    ll_tally *tallies = LL_NEW(&system.arena, ll_tally, count);
    ck_assert_ptr_nonnull(tallies);
    for (int r = 0; r < count; r++, first.number++)
        tallies[r] = tally_on(engine, &system, first);
    return (replications){system, tallies, count, first.calls};
}

static ll_replication warmed_up(const ll_system *system, int64_t calls)
{
    return (ll_replication){.seed = 1, .calls = calls, .warmup = ll_automatic_warmup(system)};
}

replications replicate(ll_system system, int count, int64_t calls)
{
    return replicate_on(&ll_events_engine, system, count, warmed_up(&system, calls));
}

replications replicate_vector(ll_system system, int count, int64_t calls)
{
    return replicate_on(&ll_vector_engine, system, count, warmed_up(&system, calls));
}

void replications_free(replications *runs)
{
    ll_system_free(&runs->system);
}

estimate estimate_row(const replications *runs, int row)
{
    double amount = 0, base = 0, squares = 0;
    for (int r = 0; r < runs->count; r++) {
        amount += runs->tallies[r].amount[row];
        base += runs->tallies[r].base[row];
    }
    for (int r = 0; r < runs->count; r++)
        squares +=
            pow(runs->tallies[r].amount[row] - amount / base * runs->tallies[r].base[row], 2);
    return (estimate){amount / base, sqrt(squares * runs->count / (runs->count - 1)) / base};
}

estimate estimate_occupancy(const replications *runs, int occupancy)
{
    replications shares = {.count = runs->count};
    ll_arena arena = {0};
    shares.tallies = LL_NEW(&arena, ll_tally, runs->count);
    ck_assert_ptr_nonnull(shares.tallies);
    for (int r = 0; r < runs->count; r++)
        shares.tallies[r] = (ll_tally){.amount = &runs->tallies[r].occupancy[occupancy],
                                       .base = &runs->tallies[r].duration};
    const estimate share = estimate_row(&shares, 0);
    ll_arena_free(&arena);
    return share;
}

estimate estimate_of(const replications *runs, const char *subject, const char *measure)
{
    return estimate_row(runs, row_named(&runs->system, subject, measure));
}

void expect_estimate(const replications *runs, const char *subject, const char *measure,
                     double expected, double precision)
{
    const estimate seen = estimate_of(runs, subject, measure);
    ck_assert_msg(fabs(seen.value - expected) <= 5 * seen.error + ROUNDING * expected &&
                      seen.error <= precision * expected,
                  "%s %s is %.8g +- %.2g, not %.8g", subject, measure, seen.value, seen.error,
                  expected);
}

bool expect_row(const replications *runs, int row, double exact)
{
    const ll_row *named = &runs->system.rows[row];
    const estimate seen = estimate_row(runs, row);
    if (isnan(exact)) {
        ck_assert_msg(isnan(seen.value), "%s %s has a value", named->subject, named->name);
        return true;
    }
    /* Where only a handful of calls are lost, the standard error is no guide. */
    const double handful = HANDFUL / (double)(runs->count * runs->calls);
    const double allowed = 5 * seen.error + (exact < 10 * handful ? handful : ROUNDING * exact);
    ck_assert_msg(fabs(seen.value - exact) <= allowed, "%s %s is %g +- %g, not %g", named->subject,
                  named->name, seen.value, seen.error, exact);
    return exact == 0 || allowed < exact;
}

void expect_blocking(const replications *runs, const char *subject, double blocking,
                     double precision)
{
    expect_estimate(runs, subject, "call_congestion", blocking, precision);
    expect_estimate(runs, subject, "time_congestion", blocking, precision);
}

double blocking_by_erlang(double load, int units)
{
    double blocking = 1;
    for (int n = 1; n <= units; n++)
        blocking = load * blocking / (n + load * blocking);
    return blocking;
}
