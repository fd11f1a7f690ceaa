/* The event engine: what it accepts, and the course of a replication. */
#include "model/redials.h"
#include "sim/events/link_states.h"
#include "sim/events/looks.h"
#include "sim/events/overload.h"
#include "sim/events/run.h"
#include "sim/events/spectrum.h"
#include "sim/traffic.h"

enum {
    CALLS_PER_TURN = 1 << 14, /* between looks at the watch */
    EXTRA_WARMUP_CALLS = 12
};

typedef struct {
    ll_run run;
    const ll_mechanics *mechanics;
    void *state;
    ll_watch *watch;
    ll_overload *overload; /* or NULL, unless lost calls are being skipped */
} simulation;

static ll_status check_stability(const ll_system *system, ll_error *error)
{
    double load[LL_MAX_STATIONS];
    ll_open_station_loads(system, load);
    for (int at = 0; at < system->station_count; at++) {
        const ll_station *station = &system->stations[at];
        if (station->kind != LL_DELAY && load[at] >= station->servers)
            return ll_fail_advising(
                error, LL_NOT_APPLICABLE,
                ll_say(
                    "station \"%s\" is unstable: open chains bring %g erlangs to its %d server(s)",
                    station->name, load[at], station->servers),
                ll_say("lower their rates or add servers"));
    }
    return LL_OK;
}

static ll_status accepts(const ll_system *system, ll_error *error)
{
    LL_TRY(check_stability(system, error));
    LL_TRY(ll_check_redials(system, error));
    LL_TRY(ll_slots_fit(system, error));
    const double events = ll_pending_events(system);
    if (events > LL_MOST_EVENTS)
        return ll_fail_advising(error, LL_TOO_LARGE,
                                ll_say("about %.3g calls, customers and sources would each need an "
                                       "event, and the limit is %d",
                                       events, LL_MOST_EVENTS),
                                ll_say("use a smaller system, or exponential idle times"));
    return ll_is_one_link(system) ? ll_link_states_fit(system, error) : LL_OK;
}

static int extra_warmup_calls(const ll_system *system)
{
    return EXTRA_WARMUP_CALLS * (int)ceil(ll_largest_mean_batch(system));
}

static double warmup_calls(const ll_system *system, double warmup)
{
    const double calls = fmin(ll_arrival_rate(system) * warmup, ll_overload_calls(system, warmup));
    return calls > 0 ? calls + 1.5 * extra_warmup_calls(system) : 0;
}

static void rebase(simulation *sim)
{
    if (sim->mechanics->before_rebase)
        sim->mechanics->before_rebase(sim->state);
    if (sim->overload)
        ll_overload_rebase(sim->overload, &sim->run);
    ll_run_rebase(&sim->run);
}

static void redraw(simulation *sim)
{
    ll_run_redraw(&sim->run);
    if (sim->mechanics->after_redraw)
        sim->mechanics->after_redraw(sim->state);
}

static int64_t advance(simulation *sim, int64_t calls, double deadline)
{
    if (sim->overload)
        return ll_overload_advance(sim->overload, &sim->run, sim->mechanics, sim->state, calls,
                                   deadline);
    return sim->mechanics->advance(sim->state, calls, deadline);
}

/* Runs for this many calls or this much time, whichever ends first, and ends with a rebase. */
static ll_status run_for(simulation *sim, int64_t calls, double time, int64_t *done)
{
    const double *now = &sim->run.lists[LL_REAL].clock;
    for (*done = 0; *done < calls && *now < time;) {
        const int64_t turn = calls - *done < CALLS_PER_TURN ? calls - *done : CALLS_PER_TURN;
        const int64_t simulated = advance(sim, turn, time);
        *done += simulated;
        LL_TRY(ll_run_status(&sim->run));
        if (sim->watch) {
            atomic_fetch_add_explicit(&sim->watch->calls_done, simulated, memory_order_relaxed);
            if (atomic_load_explicit(&sim->watch->stop, memory_order_relaxed))
                return LL_STOPPED;
        }
        if (*now >= sim->run.horizon) {
            time -= *now;
            rebase(sim);
        }
    }
    rebase(sim);
    return LL_OK;
}

static ll_status run_skipping_losses(simulation *sim, double time)
{
    ll_overload overload;
    int64_t calls;
    sim->overload = &overload;
    ll_status status = ll_overload_start(&overload, &sim->run);
    if (status == LL_OK)
        status = run_for(sim, INT64_MAX, time, &calls);
    ll_overload_end(&overload, &sim->run);
    sim->overload = NULL;
    return status;
}

static ll_status warm_up_in_overload(simulation *sim, double warmup)
{
    LL_TRY(run_skipping_losses(sim, warmup / 2));
    redraw(sim);
    LL_TRY(run_skipping_losses(sim, warmup / 2));
    int64_t calls;
    return run_for(sim, EXTRA_WARMUP_CALLS, INFINITY, &calls);
}

/* The first half fills the system, with exponential times. Then all that is in progress gets the
 * remaining time that it would have in equilibrium. So a heavy tail need not build up, and fixed
 * times do not end together. The second half lasts as many calls as the first. A set time would
 * tend to fall in a long gap between arrivals, and the next call would find too empty a system. */
static ll_status warm_up(simulation *sim, double warmup)
{
    if (isfinite(ll_overload_calls(sim->run.system, warmup)))
        return warm_up_in_overload(sim, warmup);
    int64_t calls;
    LL_TRY(run_for(sim, INT64_MAX, warmup / 2, &calls));
    redraw(sim);
    if (warmup == 0)
        return LL_OK;
    /* Light traffic needs a few more, and a chain's cycle must not always end at the same step. */
    const int extra = extra_warmup_calls(sim->run.system);
    calls += extra + (int64_t)(ll_random_word(&sim->run.random) % (uint64_t)extra);
    return run_for(sim, calls, INFINITY, &calls);
}

static ll_status simulate(simulation *sim, const ll_replication *replication, ll_tally *tally)
{
    sim->state = sim->mechanics->start(&sim->run);
    LL_TRY(ll_run_status(&sim->run));
    /* With no traffic the system stays empty, and any span of time shows that. */
    const bool has_traffic = sim->run.call_rate > 0;
    if (has_traffic)
        LL_TRY(warm_up(sim, replication->warmup));
    ll_run_forget(&sim->run);
    sim->mechanics->begin_measuring(sim->state, replication->calls);
    int64_t done;
    LL_TRY(run_for(sim, replication->calls, has_traffic ? INFINITY : 1, &done));
    ll_run_report(&sim->run, tally);
    sim->mechanics->report(sim->state, tally);
    return ll_run_status(&sim->run);
}

static const ll_mechanics *mechanics_of(const ll_system *system)
{
    bool has_routes = !ll_is_one_link(system) || system->spectrum;
    for (int k = 0; k < system->class_count; k++)
        has_routes |= system->classes[k].alternative_count > 0;
    return has_routes ? &ll_network_mechanics : &ll_link_mechanics;
}

static ll_status run(const ll_system *system, const ll_replication *replication, ll_tally *tally,
                     ll_error *error)
{
    simulation sim = {.watch = replication->watch};
    sim.mechanics = mechanics_of(system);
    ll_status status = ll_run_start(&sim.run, system, replication, error);
    if (status == LL_OK)
        status = simulate(&sim, replication, tally);
    ll_run_free(&sim.run);
    switch (status) {
    case LL_NO_MEMORY:
        return ll_no_memory(error);
    case LL_TOO_LARGE:
        return ll_fail_advising(
            error, status,
            ll_say("more than %d calls or customers were present at once", LL_MOST_EVENTS),
            ll_say("lower the load"));
    case LL_STOPPED:
        return ll_fail(error, status, "stopped");
    default:
        return status;
    }
}

const ll_engine ll_events_engine = {
    .name = "events",
    .supports = LL_CLASSIC_FEATURES | LL_CALL_LIMITS | LL_PASCAL | LL_BATCHES |
                LL_COMPLETE_BATCHES | LL_REDIALS | LL_ADMIT_RULES | LL_ALTERNATIVES |
                LL_ROUTE_CHOICE | LL_SPECTRUM,
    .counts_calls = true,
    .calls_per_second = 2e7,
    .default_budget = 2e9,
    .accepts = accepts,
    .warmup_calls = warmup_calls,
    .looks_per_call = ll_looks_per_call,
    .run = run,
};
