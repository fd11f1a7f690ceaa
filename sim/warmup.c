/* Fluid and diffusion estimates of how fast a system relaxes. They set the warm-up's length and
 * judge a run's, so they need to be right within a small factor, and on the long side. */
#include "sim/warmup.h"

#include "model/features.h"
#include "model/prospects.h"

#include <math.h>

/* What is left of the start is about e^-12 of a mean, and less in large systems. */
#define RELAXATIONS 12.0
/* Equilibrium residual times put an insensitive system in equilibrium, whatever its tails. */
#define LONGEST_INSENSITIVE_TAIL 25.0
/* Sources with regular idle times fall into step with one another, over many cycles. */
#define MOST_IDLE_CYCLES 25.0
/* Long idle times change the traffic's variance by about (tail factor - 1) / sources. Less than
 * this is ignored. */
#define LEAST_IDLE_SWAY 0.01
#define HIGHEST_OVERLOAD 16.0
#define HIGHEST_STATION_LOAD 0.9999
/* Calls that take longer routes, or leave gaps in a spectrum, make later calls do the same. */
#define ROUTING_MEMORY 3.0

/* With only these, and no fcfs station, the equilibrium depends only on the mean times. A few other
 * systems are insensitive too. They just get a longer warm-up than they need. */
#define INSENSITIVE_FEATURES                                                                       \
    (LL_SEVERAL_LINKS | LL_GENERAL_TIMES | LL_FINITE_SOURCES | LL_CUSTOMER_CHAINS |                \
     LL_CALL_LIMITS | LL_PASCAL)

typedef struct {
    const ll_system *system;
    bool is_sensitive; /* the equilibrium may depend on more than the mean times */
    bool is_of_a_run;  /* for ll_memory_time(), where long tails always count in full */
    double routing_memory;
    ll_demand demand;
    double open_load[LL_MAX_STATIONS];
    double closed_work[LL_MAX_STATIONS]; /* the time to serve every closed chain's customers once */
    double closed_customers;
} estimates;

static double square(double x)
{
    return x * x;
}

static bool is_sensitive(const ll_system *system, ll_features features)
{
    for (int at = 0; at < system->station_count; at++)
        if (system->stations[at].kind == LL_FCFS)
            return true;
    return features & ~INSENSITIVE_FEATURES;
}

/* The mean residual time over the mean time, (1 + cv^2) / 2, but at least 1. */
static double tail_factor(const estimates *of, const ll_distribution *distribution)
{
    const double factor = fmax(1, (1 + square(distribution->cv)) / 2);
    return of->is_sensitive || of->is_of_a_run ? factor : fmin(factor, LONGEST_INSENSITIVE_TAIL);
}

/* Many sources even out one another's long silences, but not a burst of about `tail` calls. */
static double idle_memory(const ll_class *class, double tail)
{
    const bool are_many = tail - 1 <= LEAST_IDLE_SWAY * class->sources;
    return (are_many ? (tail - 1) / class->sources : tail) / class->rate;
}

/* A source with exponential idle times relaxes faster than its calls end, however slow it is.
 * Any other remembers its phase for about 1 / cv^2 cycles, or until its tail has run out. */
static double source_relaxation(const estimates *of, const ll_class *class)
{
    const ll_distribution *idle = &class->idle_distribution;
    if (class->sources == LL_POISSON || ll_distribution_is_exponential(idle))
        return 0;
    const double tail = tail_factor(of, idle);
    if (!of->is_sensitive)
        return of->is_of_a_run ? idle_memory(class, tail) : 0;
    return fmax(tail, 1 / fmax(square(idle->cv), 1 / MOST_IDLE_CYCLES)) / class->rate;
}

/* The number waiting to redial settles in about the time that one more caller would wait: a delay
 * for each attempt. A caller makes at most 1 / (1 - probability) attempts, and fewer while there is
 * room to spare. The second term is the time to serve those who wait, as in a queue. */
static double redial_relaxation(const estimates *of, const ll_class *class)
{
    if (class->rate == 0 || class->redial.probability == 0)
        return 0;
    const double most_attempts = 1 / (1 - class->redial.probability);
    const double servers = ll_room_for_calls(of->system, class);
    if (servers == 0)
        return isfinite(most_attempts) ? class->redial.delay * most_attempts : 0;
    const ll_pressure pressure = ll_pressure_on(of->system, class, &of->demand);
    const double crowding =
        square(1 + fmin(pressure.by_all, HIGHEST_OVERLOAD)) * ll_peakedness(class);
    const double attempts = fmin(most_attempts, crowding / square(1 - pressure.by_redials));
    const double turn = class->modes[0].holding * tail_factor(of, &class->distribution) / servers;
    return attempts * class->redial.delay +
           fmin(attempts * turn, most_attempts * class->redial.delay);
}

static double class_relaxation(const estimates *of, const ll_class *class, double contest)
{
    if (ll_calls_carried(of->system, class) == 0)
        return redial_relaxation(of, class);
    double slowest = 0;
    for (int m = 0; m < class->mode_count; m++)
        slowest = fmax(slowest, class->modes[m].holding * tail_factor(of, &class->distribution));
    /* Pascal calls bring others, and such a family lasts Z holding times. */
    slowest *= fmax(1, class->peakedness) * of->routing_memory;
    return slowest * contest + source_relaxation(of, class) + redial_relaxation(of, class);
}

/* On an overloaded link, the room that a call leaves is taken at once by another like it, so
 * unlike calls take many holding times to win their share. */
static double contest_factor(const estimates *of)
{
    const ll_system *system = of->system;
    const ll_class *first = NULL;
    bool are_unlike = system->link_count > 1;
    double overload = 1;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (ll_calls_carried(system, class) == 0)
            continue;
        first = first ? first : class;
        are_unlike |=
            class->mode_count > 1 || class->modes[0].bandwidth != first->modes[0].bandwidth;
        are_unlike |= class->alternative_count > 0;
    }
    for (int l = 0; l < system->link_count; l++)
        overload = fmax(overload, (double)of->demand.units[l] / system->links[l].limit);
    return are_unlike ? fmin(overload, HIGHEST_OVERLOAD) : 1;
}

/* Between C and T, elastic traffic is a queue: a random walk over T - C units. */
static double compression_relaxation(const estimates *of)
{
    const ll_system *system = of->system;
    const ll_link *link = &system->links[0];
    double demand = 0, variance = 0, bursts = 1, work_rate = 0, slowest = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const ll_mode *full = &class->modes[0];
        if (class->rate == 0 || class->modes[class->mode_count - 1].bandwidth > link->limit)
            continue;
        const double units = ll_calls_unblocked(class) * full->bandwidth;
        demand += units;
        work_rate += units / full->holding;
        variance += 2 * units * full->bandwidth / full->holding;
        bursts = fmax(bursts, ll_peakedness(class));
        for (int m = 0; class->kind == LL_ELASTIC && m < class->mode_count; m++)
            slowest =
                fmax(slowest, class->modes[m].holding * tail_factor(of, &class->distribution));
    }
    if (slowest == 0)
        return 0;
    const double span = link->limit - link->capacity;
    const double drift = work_rate * (1 - link->capacity / demand);
    const double walk = 2 * square(span / M_PI) / variance;
    if (drift == 0)
        return walk + slowest * link->limit / link->capacity;
    variance *= bursts;
    const double backlog = drift > 0 ? span : fmin(span, variance / -drift);
    return fmin(walk, 2 * variance / square(drift) + backlog / fabs(drift) / 4) +
           slowest * (1 + backlog / link->capacity);
}

static double open_share(const estimates *of, int station)
{
    return fmin(of->open_load[station] / of->system->stations[station].servers,
                HIGHEST_STATION_LOAD);
}

/* Closed chains share what the open ones leave of a station. */
static void add_closed_work(estimates *of)
{
    const ll_system *system = of->system;
    for (int c = 0; c < system->chain_count; c++)
        of->closed_customers += system->chains[c].population;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (ll_may_queue(system, step))
            of->closed_work[step->station] +=
                system->chains[step->chain].population * step->visits * step->holding /
                (system->stations[step->station].servers * (1 - open_share(of, step->station)));
    }
}

/* A population drifts to its bottleneck, or wanders between two that are alike. */
static double population_relaxation(const estimates *of, const ll_customer_chain *chain)
{
    const ll_step *steps = &of->system->steps[chain->first_step];
    int bottleneck = LL_LOSS_STEP;
    double busiest = 0, second = 0;
    for (int s = 0; s < chain->step_count; s++) {
        const int at = steps[s].station;
        if (at == LL_LOSS_STEP || at == bottleneck)
            continue;
        second = fmax(second, fmin(busiest, of->closed_work[at]));
        if (of->closed_work[at] > busiest) {
            busiest = of->closed_work[at];
            bottleneck = at;
        }
    }
    const double wander = fmax(1, of->closed_customers * chain->step_count / 10);
    return busiest > 0 ? busiest / fmax(1 - second / busiest, 1 / wander) : 0;
}

/* The M/M/1 queue relaxes in 1 / (mu (1 - sqrt(rho))^2). Queues in a row fill one after another,
 * and a customer who comes back to a queue brings it the work of all those visits. */
static double queue_relaxation(const estimates *of, const ll_customer_chain *chain)
{
    double slowest = 0, in_all = 0;
    for (int s = chain->first_step; s < chain->first_step + chain->step_count; s++) {
        const ll_step *step = &of->system->steps[s];
        if (!ll_may_queue(of->system, step))
            continue;
        const double time = step->holding * tail_factor(of, &step->distribution) /
                            of->system->stations[step->station].servers /
                            square(1 - sqrt(open_share(of, step->station)));
        slowest = fmax(slowest, time);
        in_all += step->visits * time;
    }
    return fmax(slowest, in_all);
}

static double chain_relaxation(const estimates *of, const ll_customer_chain *chain)
{
    if (chain->population == LL_OPEN_CHAIN && chain->rate == 0)
        return 0;
    const ll_step *steps = &of->system->steps[chain->first_step];
    double slowest = ll_pass_time(of->system, chain, true), tail = 1;
    for (int s = 0; s < chain->step_count; s++) {
        slowest = fmax(slowest, steps[s].holding);
        tail = fmax(tail, tail_factor(of, &steps[s].distribution));
    }
    if (chain->population != LL_OPEN_CHAIN)
        slowest += population_relaxation(of, chain);
    return fmax(slowest * tail, queue_relaxation(of, chain));
}

static double longest_relaxation(const ll_system *system, bool is_of_a_run)
{
    const ll_features features = ll_features_of(system);
    estimates of = {.system = system,
                    .is_sensitive = is_sensitive(system, features),
                    .is_of_a_run = is_of_a_run,
                    .routing_memory =
                        features & (LL_ALTERNATIVES | LL_SPECTRUM) ? ROUTING_MEMORY : 1};
    ll_find_demand(system, &of.demand);
    ll_open_station_loads(system, of.open_load);
    add_closed_work(&of);
    double relaxation = ll_compresses(system) ? compression_relaxation(&of) : 0;
    const double contest = contest_factor(&of);
    for (int k = 0; k < system->class_count; k++)
        relaxation = fmax(relaxation, class_relaxation(&of, &system->classes[k], contest));
    for (int c = 0; c < system->chain_count; c++)
        relaxation = fmax(relaxation, chain_relaxation(&of, &system->chains[c]));
    return relaxation;
}

double ll_relaxation_time(const ll_system *system)
{
    return longest_relaxation(system, false);
}

double ll_memory_time(const ll_system *system)
{
    return longest_relaxation(system, true);
}

double ll_automatic_warmup(const ll_system *system)
{
    const double relaxation = ll_relaxation_time(system);
    /* General times: half to fill the system, half under their own distributions. */
    const double halves = ll_non_exponential_subject(system) ? 2 : 1;
    /* The start must fade below the fluctuations, which shrink as the system grows. */
    return halves * relaxation * (RELAXATIONS + log1p(ll_calls_in_progress(system)) / 2);
}
