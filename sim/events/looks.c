#include "sim/events/looks.h"

#include "sim/traffic.h"

/* The rough cost of a look. One unit of work is a test of one link's occupancy. */
#define RULE_WORK 8.0
#define SEARCH_WORK 4.0     /* for adjacent slots on one route */
#define SLOTS_PER_WORK 128. /* on each of its links */
#define SMALL_WORK 24.0     /* of a look at a system that is watched in every state */
#define WORK_PER_STATE 6.0  /* on average, in a larger one */

/* A class has few arrivals if they are below this share of the average class's calls. */
#define FEW_ARRIVALS 0.125
#define LEAST_LOOKS 64.0 /* in a replication, however short */

typedef struct {
    double least_rate; /* of Poisson arrivals, for a class that is not watched */
    double share;      /* of the states that are looked at */
} look_plan;

bool ll_needs_looks(const ll_system *system, const ll_class *class)
{
    return class->max_calls != LL_NO_CALL_LIMIT || class->admit || class->alternative_count > 0 ||
           system->spectrum;
}

static bool is_watched(const ll_system *system, const ll_class *class, double least_rate)
{
    return ll_needs_looks(system, class) && ll_poisson_rate(class) < least_rate;
}

static double work_of(const ll_system *system, const ll_class *class)
{
    double work = class->mode_count - 1 + (class->admit ? RULE_WORK : 0);
    for (int r = 0; r <= class->alternative_count; r++) {
        const ll_route *route = ll_class_route(class, r);
        const int slots = system->links[route->hops[0].link].capacity;
        work += route->hop_count;
        if (system->spectrum)
            work += SEARCH_WORK + route->hop_count * (slots / SLOTS_PER_WORK);
    }
    return work;
}

static double watched_work(const ll_system *system, double least_rate)
{
    double work = 0;
    for (int k = 0; k < system->class_count; k++)
        if (is_watched(system, &system->classes[k], least_rate))
            work += work_of(system, &system->classes[k]);
    return work;
}

static look_plan plan_looks(const ll_system *system, double call_rate)
{
    if (call_rate == 0 || watched_work(system, INFINITY) <= SMALL_WORK)
        return (look_plan){INFINITY, 1};
    const double least_rate = FEW_ARRIVALS * call_rate / system->class_count;
    return (look_plan){least_rate,
                       WORK_PER_STATE / fmax(watched_work(system, least_rate), WORK_PER_STATE)};
}

void ll_looks_per_call(const ll_system *system, double *shares)
{
    const double call_rate = ll_arrival_rate(system);
    const look_plan plan = plan_looks(system, call_rate);
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (is_watched(system, class, plan.least_rate))
            shares[k] = plan.share;
        else
            shares[k] = ll_needs_looks(system, class) ? ll_poisson_rate(class) / call_rate : 1;
    }
}

void ll_looks_start(ll_looks *looks, ll_callers *callers)
{
    ll_run *run = callers->run;
    *looks = (ll_looks){.callers = callers, .states_left = INT64_MAX};
    looks->watched = LL_NEW(&run->arena, ll_watched, run->system->class_count);
}

/* A geometric count, so that each state is looked at with the same chance whatever came before. */
int64_t ll_states_to_next_look(const ll_looks *looks)
{
    ll_run *run = looks->callers->run;
    return 1 + (int64_t)(looks->mean_skip * ll_exponential(&run->ziggurat, &run->random));
}

void ll_looks_begin_measuring(ll_looks *looks, int64_t calls)
{
    const ll_system *system = looks->callers->run->system;
    const look_plan plan = plan_looks(system, looks->callers->run->call_rate);
    ll_callers_begin_measuring(looks->callers);
    for (int k = 0; k < system->class_count; k++)
        if (is_watched(system, &system->classes[k], plan.least_rate))
            looks->watched[looks->watched_count++].class_index = k;
    const double share =
        fmax(plan.share, LEAST_LOOKS * ll_largest_mean_batch(system) / (double)calls);
    looks->mean_skip = share < 1 ? -1 / log1p(-share) : 0;
    if (looks->watched_count > 0)
        looks->states_left = ll_states_to_next_look(looks);
}

void ll_looks_report(const ll_looks *looks, ll_tally *tally)
{
    const ll_system *system = looks->callers->run->system;
    ll_check_waiting(looks->callers);
    const ll_watched *next = looks->watched;
    for (int k = 0; k < system->class_count; k++) {
        if (!ll_needs_looks(system, &system->classes[k]))
            continue;
        const int row = ll_row_of(system, LL_OF_CLASS, k, LL_TIME_CONGESTION);
        const ll_caller *caller = &looks->callers->classes[k];
        const bool is_timed =
            next < looks->watched + looks->watched_count && next->class_index == k;
        tally->amount[row] = is_timed ? next->refused_time : caller->refusals;
        tally->base[row] = is_timed ? looks->time : caller->looks;
        next += is_timed;
    }
}
