/* The state of a replication that links and networks share: clocks, events, traffic, counts. */
#ifndef LL_SIM_EVENTS_RUN_H
#define LL_SIM_EVENTS_RUN_H

#include "model/rule.h"
#include "sim/engine.h"
#include "sim/events/choice.h"
#include "sim/events/event_list.h"
#include "sim/events/exponential.h"
#include "sim/events/shapes.h"

/* For the small steps of the event loop, where a function call would cost as much as the step. */
#define LL_IN_LOOP static inline __attribute__((always_inline))

typedef enum {
    LL_CALL,     /* of a class, in one of its ways: a mode or a route */
    LL_IDLE,     /* a finite class's wait for its next call */
    LL_VISIT,    /* to a step */
    LL_SHARING,  /* a ps station's wait for its next departure */
    LL_SNAPSHOT, /* the wait for the next look at a large network */
} ll_role;

/* Something that takes time, with what has been counted of it. An event is the end of one. */
typedef struct {
    double mean;
    const ll_shape *shape;          /* NULL for exponential times */
    double call_time, virtual_time; /* spent in it, summed over calls */
    int64_t entered, lost;
    int owner; /* the class, step or station */
    ll_role role;
    bool is_finite; /* a call whose source goes idle after it */
} ll_activity;

typedef struct {
    int later_ways; /* the activity of way 1, with the later ways after it */
    int way_count;
    ll_routing routing;
    int idling; /* a finite class's LL_IDLE activity */
    int idle_sources;
    size_t next_call; /* with exponential idle times, the slot of all its sources' one event */
} ll_class_state;

/* Where a call goes. */
typedef struct {
    int activity;   /* of its mode or route; LL_LOST if there is no room */
    int first_slot; /* in a spectrum */
} ll_place;

/* Elastic calls end on the virtual clock. Each station has a list too. */
enum { LL_REAL, LL_VIRTUAL, LL_FIRST_STATION };

typedef struct {
    const ll_system *system;
    ll_arena arena;
    ll_random random;
    bool is_classic;   /* it has only the papers' features, and takes their short path */
    ll_rules *rules;   /* or NULL */
    ll_status failure; /* found while running, such as a rule's bad value */
    ll_error *error;   /* describes the failure */
    bool is_settling;  /* all times are exponential for now */

    ll_event_list *lists;
    int list_count;

    /* Class k's first way is activity k, and step s is class_count + s. The stations' follow,
     * then the snapshots' one, then the rest of the classes'. */
    ll_activity *activities;
    int activity_count;
    ll_class_state *classes;

    /* Poisson classes and open chains are one stream, outside the lists. */
    ll_choice poisson; /* among the classes, then the chains */
    double poisson_gap, next_arrival;
    int next_subject; /* chosen ahead, so that its data can be fetched meanwhile */

    double call_rate; /* rough, for planning */
    double horizon;   /* real times beyond this would be too coarse */
    double duration;  /* up to the last rebase */
    ll_ziggurat ziggurat;
} ll_run;

/* The rules of one kind of system. `state` is what `start` returned, and lives in the arena. */
typedef struct {
    /* Failure shows in ll_run_status(). */
    void *(*start)(ll_run *run);
    /* Returns the calls simulated. A batch may take it past `calls`. It stops short when the clock
     * reaches `deadline`, or the first event past the horizon, which stays due. */
    int64_t (*advance)(void *state, int64_t calls, double deadline);
    /* These two may be NULL. */
    void (*before_rebase)(void *state);
    void (*after_redraw)(void *state);
    /* These two follow ll_run_rebase(). `report` fills the rows that ll_run_report() does not. */
    void (*begin_measuring)(void *state, int64_t calls);
    void (*report)(void *state, ll_tally *tally);
} ll_mechanics;

extern const ll_mechanics ll_link_mechanics, ll_network_mechanics;

/* Sets up an empty system. Free the run even if this fails. */
ll_status ll_run_start(ll_run *run, const ll_system *system, const ll_replication *replication,
                       ll_error *error);
void ll_run_free(ll_run *run);
ll_status ll_run_status(const ll_run *run);

/* A rebase counts the time of all that is in progress, and sets every clock back to 0. That keeps
 * the clocks precise in a long run. */
void ll_run_rebase(ll_run *run);

/* After a rebase: ends the settling, and gives all in progress equilibrium residual times. */
void ll_run_redraw(ll_run *run);

/* After a rebase: forgets what has been counted. */
void ll_run_forget(ll_run *run);

/* After a rebase: the rows that follow from the activities' counts. */
void ll_run_report(const ll_run *run, ll_tally *tally);

/* Adds to a row, if the subject has it. */
void ll_add_to_row(const ll_system *system, ll_tally *tally, ll_subject of, int index,
                   ll_measure measure, double amount, double base);

/* Builds a choice among the Poisson arrivals of the classes, then the open chains, and returns
 * their total rate. At 0 there is no choice. `leaves_out` may be NULL. Failure shows in the arena.
 */
double ll_poisson_choice(ll_run *run, bool (*leaves_out)(const ll_class *), ll_choice *choice);

/* About how many events are pending at a time. */
double ll_pending_events(const ll_system *system);

/* The source whose event is in `slot` has called, at `now`. */
void ll_source_called(ll_run *run, size_t slot, bool was_admitted, double now);
void ll_source_released(ll_run *run, int class_index, double now);

static inline int ll_way_activity(const ll_run *run, int class_index, int way)
{
    return way == 0 ? class_index : run->classes[class_index].later_ways + way - 1;
}

static inline int ll_station_activity(const ll_system *system, int station)
{
    return system->class_count + system->step_count + station;
}

static inline int ll_snapshot_activity(const ll_system *system)
{
    return ll_station_activity(system, system->station_count);
}

static inline double ll_draw_time(ll_run *run, const ll_activity *activity)
{
    if (activity->shape && !run->is_settling)
        return activity->mean * ll_shape_draw(activity->shape, &run->random.gsl);
    return activity->mean * ll_exponential(&run->ziggurat, &run->random);
}

/* Returns the class or open chain whose Poisson arrival is due, and draws the next arrival. */
static inline int ll_take_arrival(ll_run *run)
{
    const int subject = run->next_subject;
    run->next_arrival += run->poisson_gap * ll_exponential(&run->ziggurat, &run->random);
    run->next_subject = ll_choose(&run->poisson, ll_random_word(&run->random));
    return subject;
}

#endif
