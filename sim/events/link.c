/* One link, with retries, thresholds and compression. Elastic calls end on a virtual clock that
 * runs at the compression factor r, so a change of r moves no event. */
#include "model/admission.h"
#include "sim/events/link_states.h"
#include "sim/events/run.h"

/* The loop is compiled twice, with and without compression, and its state stays in registers. */
#define IN_LOOP static inline __attribute__((always_inline))

/* What a call in one mode takes from the link. */
typedef struct {
    int stream, flexible; /* one of them is 0 */
    int reservation;
    uint8_t list; /* LL_REAL or LL_VIRTUAL */
    bool has_modes;
} demand;

typedef struct {
    double clock[2]; /* LL_REAL and LL_VIRTUAL */
    int stream, flexible;
} moment;

typedef struct {
    ll_run *run;
    ll_link link;
    demand *demands; /* by activity */
    ll_link_states states;
    int stream, flexible;
    bool compresses;
} one_link;

static void *start(ll_run *run)
{
    const ll_system *system = run->system;
    one_link *self = LL_NEW(&run->arena, one_link, 1);
    demand *demands = LL_NEW(&run->arena, demand, run->activity_count);
    if (run->arena.failed)
        return NULL;
    *self = (one_link){run, system->links[0], demands, .compresses = ll_compresses(system)};
    ll_link_states_start(&self->states, system, &run->arena);
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int m = 0; m < class->mode_count; m++) {
            const int bandwidth = class->modes[m].bandwidth;
            demands[ll_mode_activity(run, k, m)] = (demand){
                .stream = class->kind == LL_STREAM ? bandwidth : 0,
                .flexible = class->kind == LL_STREAM ? 0 : bandwidth,
                .reservation = class->route.reservation,
                .list = self->compresses && class->kind == LL_ELASTIC ? LL_VIRTUAL : LL_REAL,
                .has_modes = class->mode_count > 1};
        }
    }
    return self;
}

/* The activity that an arrival of class k is given, or LL_LOST. */
IN_LOOP int admit(const one_link *self, const moment *at, int k)
{
    const demand *full = &self->demands[k];
    if (full->has_modes) {
        const int mode =
            ll_admit(&self->link, &self->run->system->classes[k], at->stream, at->flexible);
        return mode == LL_LOST ? LL_LOST : ll_mode_activity(self->run, k, mode);
    }
    return ll_fits(&self->link, at->stream + full->stream, at->flexible + full->flexible,
                   full->reservation)
               ? k
               : LL_LOST;
}

IN_LOOP bool offer(one_link *self, ll_run *run, moment *at, int k, bool compresses)
{
    const int given = admit(self, at, k);
    if (given == LL_LOST) {
        run->activities[k].lost++;
        return false;
    }
    const demand *taken = &self->demands[given];
    const int list = compresses ? taken->list : LL_REAL;
    at->stream += taken->stream;
    at->flexible += taken->flexible;
    run->activities[given].entered++;
    ll_list_add(&run->lists[list], at->clock[list] + ll_draw_time(run, &run->activities[given]),
                (ll_event){at->clock[LL_REAL], at->clock[LL_VIRTUAL], given});
    return true;
}

IN_LOOP void depart(one_link *self, ll_run *run, moment *at, ll_event_list *list, bool compresses)
{
    const size_t slot = ll_first_slot(list);
    const ll_event *event = &list->events[slot];
    ll_activity *call = &run->activities[event->activity];
    at->stream -= self->demands[event->activity].stream;
    at->flexible -= self->demands[event->activity].flexible;
    call->call_time += at->clock[LL_REAL] - event->since;
    if (compresses)
        call->virtual_time += at->clock[LL_VIRTUAL] - event->virtual_since;
    ll_list_remove(list, slot);
    if (call->is_finite)
        ll_source_released(run, call->owner, at->clock[LL_REAL]);
}

IN_LOOP void pass_time(one_link *self, moment *at, double until, double speed, bool compresses)
{
    const double time = until - at->clock[LL_REAL];
    self->states.occupancy[at->stream + at->flexible] += time;
    at->clock[LL_REAL] = until;
    if (compresses) {
        at->clock[LL_VIRTUAL] += time * speed;
        if (self->states.mixed)
            ll_link_states_add_mixed(&self->states, at->stream, at->flexible, time);
    }
}

IN_LOOP int64_t simulate(one_link *self, int64_t calls, double deadline, bool compresses)
{
    ll_run *run = self->run;
    ll_event_list *lists = run->lists;
    const double until = ll_earlier(deadline, run->horizon);
    moment at = {{lists[LL_REAL].clock, lists[LL_VIRTUAL].clock}, self->stream, self->flexible};
    int64_t left = calls;
    while (left > 0) {
        double due = ll_first_time(&lists[LL_REAL]), speed = 1;
        ll_event_list *list = &lists[LL_REAL];
        if (compresses) {
            /* ll_compression() without its branch. No room means that e = 0. */
            const int room = self->link.capacity - at.stream + (at.stream == self->link.capacity);
            const double wanted = ll_later(at.flexible, room);
            const double work = ll_first_time(&lists[LL_VIRTUAL]) - at.clock[LL_VIRTUAL];
            const double elastic_due = at.clock[LL_REAL] + fabs(work) * (wanted / room);
            speed = room / wanted;
            list += elastic_due < due;
            due = ll_earlier(elastic_due, due);
        }
        const double next = ll_earlier(due, run->next_arrival);
        if (next > until) {
            pass_time(self, &at, ll_earlier(next, deadline), speed, compresses);
            break;
        }
        pass_time(self, &at, next, speed, compresses);
        if (run->next_arrival < due) {
            offer(self, run, &at, ll_take_arrival(run), compresses);
            left--;
            continue;
        }
        const size_t slot = ll_first_slot(list);
        const ll_activity *ended = &run->activities[list->events[slot].activity];
        if (ended->role == LL_CALL) {
            depart(self, run, &at, list, compresses);
        } else {
            ll_source_called(run, slot, offer(self, run, &at, ended->owner, compresses), next);
            left--;
        }
    }
    lists[LL_REAL].clock = at.clock[LL_REAL];
    lists[LL_VIRTUAL].clock = at.clock[LL_VIRTUAL];
    self->stream = at.stream;
    self->flexible = at.flexible;
    return calls - left;
}

static int64_t advance(void *state, int64_t calls, double deadline)
{
    one_link *self = state;
    return self->compresses ? simulate(self, calls, deadline, true)
                            : simulate(self, calls, deadline, false);
}

static void begin_measuring(void *state, int64_t calls)
{
    (void)calls;
    ll_link_states_forget(&((one_link *)state)->states);
}

static void report(void *state, ll_tally *tally)
{
    ll_link_states_report(&((one_link *)state)->states, tally);
}

const ll_mechanics ll_link_mechanics = {
    .start = start, .advance = advance, .begin_measuring = begin_measuring, .report = report};
