#include "sim/events/overload.h"

#include "sim/traffic.h"

#include <float.h>

#define LEAST_CALLS 1e6
#define LEAST_GAIN 20

/* While skipping, the tiny gaps between arrivals only decide which class comes first. So the clock
 * may run this much further between rebases. */
#define HORIZON_FACTOR 0x1p20

/* With these, calls come one at a time, a lost one leaves no trace, and only a departure makes
 * room. With thresholds or a rule, a fuller link may admit a call that an emptier one loses.
 * Stations do no harm while no chain visits them. */
#define SKIPPING_FEATURES                                                                          \
    (LL_SEVERAL_LINKS | LL_GENERAL_TIMES | LL_COMPRESSION | LL_RETRY_MODES | LL_RESERVATION |      \
     LL_FINITE_SOURCES | LL_CALL_LIMITS | LL_ALTERNATIVES | LL_ROUTE_CHOICE | LL_SPECTRUM)

double ll_overload_calls(const ll_system *system, double warmup)
{
    if (!ll_has_only(system, SKIPPING_FEATURES | (system->chain_count ? 0 : LL_CUSTOMER_CHAINS)))
        return INFINITY;
    double events = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const double departures = ll_calls_carried(system, class) / class->modes[0].holding;
        events += class->sources == LL_POISSON ? departures : class->rate * class->sources;
    }
    /* After each event, every class may lose one call. */
    const double calls = (events * warmup + 1) * (system->class_count + 1);
    return ll_arrival_rate(system) * warmup > fmax(LEAST_CALLS, LEAST_GAIN * calls) ? calls
                                                                                    : INFINITY;
}

static void plan_arrival(ll_overload *overload, ll_run *run, int k, double from)
{
    const double wait = ll_exponential(&run->ziggurat, &run->random);
    ll_list_move(&overload->arrivals, (size_t)k, from + wait / run->system->classes[k].rate);
}

ll_status ll_overload_start(ll_overload *overload, ll_run *run)
{
    *overload = (ll_overload){.poisson_gap = run->poisson_gap, .horizon = run->horizon};
    if (!ll_list_reserve(&overload->arrivals, (size_t)run->system->class_count))
        return overload->arrivals.status;
    for (int k = 0; k < run->system->class_count; k++)
        if (run->system->classes[k].sources == LL_POISSON && run->system->classes[k].rate > 0)
            plan_arrival(overload, run, k, 0);
    run->poisson_gap = DBL_MAX;
    run->horizon *= HORIZON_FACTOR;
    return LL_OK;
}

void ll_overload_end(ll_overload *overload, ll_run *run)
{
    ll_list_free(&overload->arrivals);
    run->poisson_gap = overload->poisson_gap;
    run->horizon = overload->horizon;
    /* A Poisson arrival sees the state of any instant, so one may as well come now. */
    run->next_arrival = 0;
    run->next_subject = ll_choose(&run->poisson, ll_random_word(&run->random));
}

/* No call can end before this: the virtual clock is never the faster one. */
static double earliest_departure(const ll_run *run)
{
    const ll_event_list *real = &run->lists[LL_REAL], *elastic = &run->lists[LL_VIRTUAL];
    const double work = ll_later(ll_first_time(elastic) - elastic->clock, 0);
    return ll_earlier(ll_first_time(real), real->clock + work);
}

int64_t ll_overload_advance(ll_overload *overload, ll_run *run, const ll_mechanics *mechanics,
                            void *state, int64_t calls, double deadline)
{
    int64_t done = 0;
    for (; done < calls; done++) {
        const int k = (int)ll_first_slot(&overload->arrivals);
        const double due = run->next_arrival = ll_first_time(&overload->arrivals);
        const int64_t lost = isfinite(due) ? run->activities[k].lost : 0;
        run->next_subject = k;
        if (mechanics->advance(state, 1, deadline) == 0)
            break;
        if (run->next_arrival > due)
            plan_arrival(overload, run, k,
                         run->activities[k].lost > lost ? earliest_departure(run) : due);
    }
    return done;
}

void ll_overload_rebase(ll_overload *overload, const ll_run *run)
{
    overload->arrivals.clock = run->lists[LL_REAL].clock;
    ll_list_rebase(&overload->arrivals);
}
