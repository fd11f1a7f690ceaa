#include "sim/events/run.h"

#include "sim/traffic.h"

#include <assert.h>

/* A time below the horizon is right to 2^-27 of the shortest mean time, and to 2^-31 of the mean
 * gap between calls. */
#define HORIZON_IN_SHORTEST_TIMES 0x1p26
#define HORIZON_IN_CALLS 0x1p22

/* A customer who leaves a loss step just as another comes, as fixed times allow, must go first
 * however the two times were rounded. */
#define TIE_BREAK (1 - 0x1p-24)

enum { MOST_SLOTS_AT_START = 1 << 10 };

static const ll_shape *new_shape(ll_run *run, const ll_distribution *distribution)
{
    if (ll_distribution_is_exponential(distribution))
        return NULL;
    ll_shape *shape = LL_NEW(&run->arena, ll_shape, 1);
    if (shape)
        *shape = ll_shape_of(distribution);
    return shape;
}

static bool has_sources(const ll_class *class)
{
    return class->sources != LL_POISSON && class->rate > 0;
}

/* A class has several modes or several routes, never both. */
static int count_ways(const ll_class *class)
{
    assert(class->mode_count == 1 || class->alternative_count == 0);
    return class->mode_count + class->alternative_count;
}

static void describe_class(ll_run *run, int k)
{
    const ll_class *class = &run->system->classes[k];
    ll_activity call = {.shape = new_shape(run, &class->distribution),
                        .owner = k,
                        .role = LL_CALL,
                        .is_finite = has_sources(class)};
    const int ways = count_ways(class);
    run->classes[k] = (ll_class_state){
        .later_ways = run->activity_count, .way_count = ways, .routing = class->routing};
    run->activity_count += ways - 1;
    for (int way = 0; way < ways; way++) {
        call.mean = class->modes[class->alternative_count ? 0 : way].holding;
        run->activities[ll_way_activity(run, k, way)] = call;
    }
    if (has_sources(class)) {
        run->classes[k].idling = run->activity_count;
        run->activities[run->activity_count++] =
            (ll_activity){.mean = 1 / class->rate,
                          .shape = new_shape(run, &class->idle_distribution),
                          .owner = k,
                          .role = LL_IDLE};
    }
}

static void describe_step(ll_run *run, int s)
{
    const ll_step *step = &run->system->steps[s];
    const ll_distribution *times = &step->distribution;
    const bool can_tie =
        step->station == LL_LOSS_STEP && (times->cv == 0 || times->kind == LL_EMPIRICAL);
    run->activities[run->system->class_count + s] =
        (ll_activity){.mean = step->holding * (can_tie ? TIE_BREAK : 1),
                      .shape = new_shape(run, times),
                      .owner = s,
                      .role = LL_VISIT};
}

static void describe_activities(ll_run *run)
{
    const ll_system *system = run->system;
    int most = run->activity_count = ll_snapshot_activity(system) + 1;
    for (int k = 0; k < system->class_count; k++)
        most += count_ways(&system->classes[k]) - 1 + has_sources(&system->classes[k]);
    run->activities = LL_NEW(&run->arena, ll_activity, most);
    run->classes = LL_NEW(&run->arena, ll_class_state, system->class_count);
    if (run->arena.failed)
        return;
    for (int k = 0; k < system->class_count; k++)
        describe_class(run, k);
    for (int s = 0; s < system->step_count; s++)
        describe_step(run, s);
    for (int at = 0; at < system->station_count; at++)
        run->activities[ll_station_activity(system, at)] =
            (ll_activity){.owner = at, .role = LL_SHARING};
    run->activities[ll_snapshot_activity(system)].role = LL_SNAPSHOT;
}

static double horizon_of(const ll_run *run)
{
    const ll_system *system = run->system;
    double shortest = INFINITY;
    for (int a = 0; a < run->activity_count; a++) {
        const ll_activity *activity = &run->activities[a];
        const bool happens = activity->role != LL_CALL || system->classes[activity->owner].rate > 0;
        if (happens && activity->mean > 0)
            shortest = fmin(shortest, activity->mean);
    }
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].rate > 0 && system->classes[k].redial.probability > 0)
            shortest = fmin(shortest, system->classes[k].redial.delay);
    return fmin(HORIZON_IN_SHORTEST_TIMES * shortest, HORIZON_IN_CALLS / run->call_rate);
}

double ll_poisson_choice(ll_run *run, bool (*leaves_out)(const ll_class *), ll_choice *choice)
{
    const ll_system *system = run->system;
    const int count = system->class_count + system->chain_count;
    double *rates = LL_NEW(&run->arena, double, count), sum = 0;
    if (!rates)
        return 0;
    for (int k = 0; k < system->class_count; k++)
        if (!leaves_out || !leaves_out(&system->classes[k]))
            sum += rates[k] = ll_poisson_rate(&system->classes[k]);
    for (int c = 0; c < system->chain_count; c++)
        if (system->chains[c].population == LL_OPEN_CHAIN)
            sum += rates[system->class_count + c] = system->chains[c].rate;
    if (sum > 0)
        *choice = ll_choice_of(&run->arena, rates, count);
    return sum;
}

static void start_poisson_stream(ll_run *run)
{
    const double rate = ll_poisson_choice(run, NULL, &run->poisson);
    if (rate == 0) {
        run->next_arrival = INFINITY;
        return;
    }
    run->poisson_gap = 1 / rate;
    if (!run->arena.failed)
        ll_take_arrival(run);
}

/* Exponential idle times have no memory, so one event, drawn anew at each change, stands for all
 * of a class's idle sources. Other sources have an event each. */
static void redraw_next_call(ll_run *run, const ll_class_state *class, double now)
{
    const double wait = ll_draw_time(run, &run->activities[class->idling]);
    ll_list_move(&run->lists[LL_REAL], class->next_call,
                 class->idle_sources > 0 ? now + wait / class->idle_sources : INFINITY);
}

void ll_source_called(ll_run *run, size_t slot, bool was_admitted, double now)
{
    ll_event_list *list = &run->lists[LL_REAL];
    const ll_activity *idling = &run->activities[list->events[slot].activity];
    ll_class_state *class = &run->classes[idling->owner];
    class->idle_sources -= was_admitted;
    if (!idling->shape)
        redraw_next_call(run, class, now);
    else if (was_admitted)
        ll_list_remove(list, slot);
    else
        ll_list_move(list, slot, now + ll_draw_time(run, idling));
}

void ll_source_released(ll_run *run, int class_index, double now)
{
    ll_class_state *class = &run->classes[class_index];
    const ll_activity *idling = &run->activities[class->idling];
    class->idle_sources++;
    if (idling->shape)
        ll_list_add(&run->lists[LL_REAL], now + ll_draw_time(run, idling),
                    (ll_event){.activity = class->idling});
    else
        redraw_next_call(run, class, now);
}

static void start_sources(ll_run *run, int k)
{
    const int sources = run->system->classes[k].sources;
    ll_class_state *class = &run->classes[k];
    if (run->activities[class->idling].shape) {
        while (class->idle_sources < sources)
            ll_source_released(run, k, 0);
        return;
    }
    class->idle_sources = sources;
    class->next_call = ll_list_add(&run->lists[LL_REAL], 0, (ll_event){.activity = class->idling});
    redraw_next_call(run, class, 0);
}

double ll_pending_events(const ll_system *system)
{
    double events = ll_calls_in_progress(system);
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (has_sources(class))
            events +=
                ll_distribution_is_exponential(&class->idle_distribution) ? 1 : class->sources;
    }
    return events;
}

static void start_lists(ll_run *run)
{
    const int count = LL_FIRST_STATION + run->system->station_count;
    run->lists = LL_NEW(&run->arena, ll_event_list, count);
    if (!run->lists)
        return;
    run->list_count = count;
    /* The real and the virtual list start at one size. Their loops then take the same number of
     * steps, which the processor can predict. */
    const size_t slots =
        ll_compresses(run->system)
            ? (size_t)fmin(1.25 * ll_pending_events(run->system), MOST_SLOTS_AT_START)
            : 0;
    for (int at = 0; at < count; at++)
        ll_list_reserve(&run->lists[at], slots);
}

ll_status ll_run_start(ll_run *run, const ll_system *system, const ll_replication *replication,
                       ll_error *error)
{
    *run = (ll_run){.system = system,
                    .is_classic = ll_has_only(system, LL_CLASSIC_FEATURES),
                    .call_rate = ll_arrival_rate(system),
                    .error = error,
                    .is_settling = true};
    LL_TRY(run->failure = ll_rules_open(system, &run->rules, error));
    ll_random_start(&run->random, replication->seed, replication->number);
    ll_build_ziggurat(&run->ziggurat);
    describe_activities(run);
    start_lists(run);
    start_poisson_stream(run);
    LL_TRY(ll_run_status(run));
    run->horizon = horizon_of(run);
    for (int k = 0; k < system->class_count; k++)
        if (has_sources(&system->classes[k]))
            start_sources(run, k);
    return ll_run_status(run);
}

void ll_run_free(ll_run *run)
{
    for (int at = 0; at < run->list_count; at++)
        ll_list_free(&run->lists[at]);
    ll_rules_close(run->rules);
    ll_arena_free(&run->arena);
}

ll_status ll_run_status(const ll_run *run)
{
    LL_TRY(run->failure);
    for (int at = 0; at < run->list_count; at++)
        LL_TRY(run->lists[at].status);
    return run->arena.failed ? LL_NO_MEMORY : LL_OK;
}

void ll_run_rebase(ll_run *run)
{
    const double now = run->lists[LL_REAL].clock, virtual_now = run->lists[LL_VIRTUAL].clock;
    for (ll_event_list *list = run->lists; list < run->lists + run->list_count; list++) {
        for (ll_event *event = list->events; event < list->events + list->size; event++) {
            if (event->activity == LL_FREE_SLOT)
                continue;
            run->activities[event->activity].call_time += now - event->since;
            run->activities[event->activity].virtual_time += virtual_now - event->virtual_since;
            event->since = event->virtual_since = 0;
        }
        ll_list_rebase(list);
    }
    run->next_arrival -= now;
    run->duration += now;
}

void ll_run_redraw(ll_run *run)
{
    run->is_settling = false;
    for (int at = 0; at < run->list_count; at++) {
        ll_event_list *list = &run->lists[at];
        /* Those who wait in a queue draw their time when they are served. */
        if (at >= LL_FIRST_STATION && run->system->stations[at - LL_FIRST_STATION].kind == LL_FCFS)
            continue;
        for (size_t slot = 0; slot < list->size; slot++) {
            const int a = list->events[slot].activity;
            if (a == LL_FREE_SLOT || !run->activities[a].shape)
                continue;
            const double left = ll_shape_residual(run->activities[a].shape, &run->random.gsl);
            ll_list_move(list, slot, run->activities[a].mean * left);
        }
    }
}

void ll_run_forget(ll_run *run)
{
    for (int a = 0; a < run->activity_count; a++) {
        ll_activity *activity = &run->activities[a];
        activity->call_time = activity->virtual_time = 0;
        activity->entered = activity->lost = 0;
    }
    run->duration = 0;
}
