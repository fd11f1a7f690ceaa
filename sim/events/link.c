/* One link, with retries, thresholds and compression. Elastic calls end on a virtual clock that
 * runs at the compression factor r, so a change of r moves no event. */
#include "model/admission.h"
#include "sim/events/link_states.h"
#include "sim/events/offers.h"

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
    moment at; /* its clocks are right only while the loop runs */
    bool compresses;

    /* Unless the run is classic. */
    ll_callers callers;
    ll_looks looks;
    int occupancy;
} one_link;

/* The activity that an arrival of class k is given, or LL_LOST. */
LL_IN_LOOP int admit(const one_link *self, const moment *at, int k)
{
    const demand *full = &self->demands[k];
    if (full->has_modes) {
        const int mode =
            ll_admit(&self->link, &self->run->system->classes[k], at->stream, at->flexible);
        return mode == LL_LOST ? LL_LOST : ll_way_activity(self->run, k, mode);
    }
    return ll_fits(&self->link, at->stream + full->stream, at->flexible + full->flexible,
                   full->reservation)
               ? k
               : LL_LOST;
}

LL_IN_LOOP void hold(const one_link *self, moment *at, int activity, int sign)
{
    at->stream += sign * self->demands[activity].stream;
    at->flexible += sign * self->demands[activity].flexible;
}

LL_IN_LOOP void begin(const one_link *self, ll_run *run, const moment *at, int activity,
                      bool compresses)
{
    const int list = compresses ? self->demands[activity].list : LL_REAL;
    run->activities[activity].entered++;
    ll_list_add(&run->lists[list], at->clock[list] + ll_draw_time(run, &run->activities[activity]),
                (ll_event){at->clock[LL_REAL], at->clock[LL_VIRTUAL], activity, 0});
}

LL_IN_LOOP bool offer(one_link *self, ll_run *run, moment *at, int k, bool compresses)
{
    const int given = admit(self, at, k);
    if (given == LL_LOST) {
        run->activities[k].lost++;
        return false;
    }
    hold(self, at, given, 1);
    begin(self, run, at, given, compresses);
    return true;
}

LL_IN_LOOP ll_place find_place(void *carrier, int class_index)
{
    const one_link *self = carrier;
    return (ll_place){admit(self, &self->at, class_index), 0};
}

LL_IN_LOOP void hold_place(void *carrier, ll_place place, int sign)
{
    one_link *self = carrier;
    hold(self, &self->at, place.activity, sign);
    self->occupancy = self->at.stream + self->at.flexible;
}

LL_IN_LOOP void begin_place(void *carrier, ll_place place)
{
    const one_link *self = carrier;
    begin(self, self->run, &self->at, place.activity, true);
}

LL_IN_LOOP void depart(one_link *self, ll_run *run, moment *at, ll_event_list *list,
                       bool compresses, bool has_callers)
{
    const size_t slot = ll_first_slot(list);
    const ll_event *event = &list->events[slot];
    ll_activity *call = &run->activities[event->activity];
    hold(self, at, event->activity, -1);
    if (has_callers) {
        self->occupancy = at->stream + at->flexible;
        ll_call_ended(&self->callers, call->owner);
    }
    call->call_time += at->clock[LL_REAL] - event->since;
    if (compresses)
        call->virtual_time += at->clock[LL_VIRTUAL] - event->virtual_since;
    ll_list_remove(list, slot);
    if (call->is_finite)
        ll_source_released(run, call->owner, at->clock[LL_REAL]);
}

LL_IN_LOOP void pass_time(one_link *self, moment *at, double until, double speed, bool compresses,
                          bool has_callers)
{
    const double time = until - at->clock[LL_REAL];
    self->states.occupancy[at->stream + at->flexible] += time;
    at->clock[LL_REAL] = until;
    if (has_callers)
        leave_state(self, &self->looks, time);
    if (compresses) {
        at->clock[LL_VIRTUAL] += time * speed;
        if (self->states.mixed)
            ll_link_states_add_mixed(&self->states, at->stream, at->flexible, time);
    }
}

/* It is compiled with and without compression, and with and without sim/events/callers.h. Without
 * the callers, its state stays in registers. */
LL_IN_LOOP int64_t simulate(one_link *self, int64_t calls, double deadline, bool compresses,
                            bool has_callers)
{
    ll_run *run = self->run;
    ll_event_list *lists = run->lists;
    const double until = ll_earlier(deadline, run->horizon);
    moment in_registers, *at = has_callers ? &self->at : &in_registers;
    *at = (moment){
        {lists[LL_REAL].clock, lists[LL_VIRTUAL].clock}, self->at.stream, self->at.flexible};
    int64_t left = calls;
    int no_chain;
    while (left > 0) {
        double due = ll_first_time(&lists[LL_REAL]), speed = 1;
        ll_event_list *list = &lists[LL_REAL];
        if (compresses) {
            /* ll_compression() without its branch. If stream calls fill the link there are no
             * flexible ones, and a room of 1 avoids 0 / 0. */
            const int room = self->link.capacity - at->stream + (at->stream == self->link.capacity);
            const double wanted = ll_later(at->flexible, room);
            const double work = ll_first_time(&lists[LL_VIRTUAL]) - at->clock[LL_VIRTUAL];
            const double elastic_due = at->clock[LL_REAL] + fabs(work) * (wanted / room);
            speed = room / wanted;
            list += elastic_due < due;
            due = ll_earlier(elastic_due, due);
        }
        const double next = ll_earlier(due, run->next_arrival);
        if (next > until) {
            pass_time(self, at, ll_earlier(next, deadline), speed, compresses, has_callers);
            break;
        }
        pass_time(self, at, next, speed, compresses, has_callers);
        if (run->next_arrival < due) {
            if (has_callers) {
                left -= offer_arrival(self, &self->callers, next, &no_chain);
            } else {
                offer(self, run, at, ll_take_arrival(run), compresses);
                left--;
            }
            continue;
        }
        const size_t slot = ll_first_slot(list);
        const ll_activity *ended = &run->activities[list->events[slot].activity];
        if (ended->role == LL_CALL) {
            depart(self, run, at, list, compresses, has_callers);
        } else {
            const bool is_taken = has_callers
                                      ? offer_call(self, &self->callers, ended->owner, false)
                                      : offer(self, run, at, ended->owner, compresses);
            ll_source_called(run, slot, is_taken, next);
            left--;
        }
    }
    lists[LL_REAL].clock = at->clock[LL_REAL];
    lists[LL_VIRTUAL].clock = at->clock[LL_VIRTUAL];
    self->at.stream = at->stream;
    self->at.flexible = at->flexible;
    if (has_callers)
        ll_check_flood(&self->callers);
    return calls - left;
}

static int64_t advance_classic(one_link *self, int64_t calls, double deadline)
{
    return self->compresses ? simulate(self, calls, deadline, true, false)
                            : simulate(self, calls, deadline, false, false);
}

/* Kept apart, so that it takes no registers from the classic loops. */
__attribute__((noinline)) static int64_t advance_with_callers(one_link *self, int64_t calls,
                                                              double deadline)
{
    return self->compresses ? simulate(self, calls, deadline, true, true)
                            : simulate(self, calls, deadline, false, true);
}

static int64_t advance(void *state, int64_t calls, double deadline)
{
    one_link *self = state;
    return self->run->is_classic ? advance_classic(self, calls, deadline)
                                 : advance_with_callers(self, calls, deadline);
}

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
            demands[ll_way_activity(run, k, m)] = (demand){
                .stream = class->kind == LL_STREAM ? bandwidth : 0,
                .flexible = class->kind == LL_STREAM ? 0 : bandwidth,
                .reservation = class->route.reservation,
                .list = self->compresses && class->kind == LL_ELASTIC ? LL_VIRTUAL : LL_REAL,
                .has_modes = class->mode_count > 1};
        }
    }
    if (!run->is_classic) {
        ll_callers_start(&self->callers, run, &self->occupancy);
        ll_looks_start(&self->looks, &self->callers);
    }
    return self;
}

static void begin_measuring(void *state, int64_t calls)
{
    one_link *self = state;
    ll_link_states_forget(&self->states);
    if (!self->run->is_classic)
        ll_looks_begin_measuring(&self->looks, calls);
}

static void report(void *state, ll_tally *tally)
{
    one_link *self = state;
    ll_link_states_report(&self->states, tally);
    if (!self->run->is_classic)
        ll_looks_report(&self->looks, tally);
}

const ll_mechanics ll_link_mechanics = {
    .start = start, .advance = advance, .begin_measuring = begin_measuring, .report = report};
