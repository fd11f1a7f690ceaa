/* A priority queue of events on one clock: a tournament tree over slots that never move.
 * Adding, moving and removing an event are all one walk from its leaf to the root. Unlike a
 * heap's, that walk has no branch to mispredict, and its loads do not wait for one another. */
#ifndef LL_SIM_EVENTS_EVENT_LIST_H
#define LL_SIM_EVENTS_EVENT_LIST_H

#include "model/status.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LL_MOST_EVENTS = 1 << 24, LL_FREE_SLOT = -1 };

typedef struct {
    double since, virtual_since; /* when it began, or 0 if that was before the last rebase */
    int activity;                /* or LL_FREE_SLOT */
    int first_slot;              /* of a call in a spectrum */
} ll_event;

/* Times are never negative, so their bits order as integers do. */
typedef union {
    double value;
    uint64_t bits;
} ll_time;

typedef struct {
    ll_time time;
    size_t slot;
} ll_match;

typedef struct {
    ll_match *tree; /* the winner is at 1, and slot i's leaf at size + i */
    ll_event *events;
    int *free_slots;
    size_t size, free_count;
    double clock;
    ll_status status; /* not LL_OK once an event was dropped for want of room */
} ll_event_list;

/* Makes room for at least this many events in a list that started as {0}, or sets its status. */
bool ll_list_reserve(ll_event_list *list, size_t events);
void ll_list_free(ll_event_list *list);

/* Sets the clock back to 0, and every event's time with it. */
void ll_list_rebase(ll_event_list *list);

static inline size_t ll_list_count(const ll_event_list *list)
{
    return list->size - list->free_count;
}

/* Infinite for an empty list. */
static inline double ll_first_time(const ll_event_list *list)
{
    return list->tree[1].time.value;
}

static inline size_t ll_first_slot(const ll_event_list *list)
{
    return list->tree[1].slot;
}

static inline void ll_list_move(ll_event_list *list, size_t slot, double time)
{
    ll_match *tree = list->tree;
    uint64_t bits = (ll_time){.value = time}.bits;
    size_t at = list->size + slot;
    tree[at].time.bits = bits;
    do {
        const uint64_t rival_bits = tree[at ^ 1].time.bits;
        const size_t rival_slot = tree[at ^ 1].slot;
        /* A mask, because compilers turn two conditional moves into a branch. */
        slot ^= (slot ^ rival_slot) & (0 - (size_t)(rival_bits < bits));
        bits = rival_bits < bits ? rival_bits : bits;
        at /= 2;
        tree[at].time.bits = bits;
        tree[at].slot = slot;
    } while (at > 1);
}

/* The event's slot; meaningless if the list's status has turned bad. */
static inline size_t ll_list_add(ll_event_list *list, double time, ll_event event)
{
    if (list->free_count == 0 && !ll_list_reserve(list, 2 * list->size))
        return 0;
    const size_t slot = (size_t)list->free_slots[--list->free_count];
    list->events[slot] = event;
    ll_list_move(list, slot, time);
    return slot;
}

static inline void ll_list_remove(ll_event_list *list, size_t slot)
{
    list->events[slot].activity = LL_FREE_SLOT;
    list->free_slots[list->free_count++] = (int)slot;
    ll_list_move(list, slot, INFINITY);
}

/* fmin() and fmax() are library calls, for the sake of NaNs. These are one instruction. */
static inline double ll_earlier(double one, double other)
{
    return one < other ? one : other;
}

static inline double ll_later(double one, double other)
{
    return one > other ? one : other;
}

#endif
