/* The slots of every link, one bit each. A call takes adjacent ones, the same on all its links. */
#ifndef LL_SIM_EVENTS_SPECTRUM_H
#define LL_SIM_EVENTS_SPECTRUM_H

#include "model/system.h"
#include "sim/random.h"

enum { LL_NO_SLOT = -1 };

/* Slot s is bit s % 64 of word s / 64, and is set while it is free. */
typedef struct {
    ll_spectrum fit;
    size_t word_count; /* as the widest link needs; bits past a link's end stay clear */
    uint64_t *free;    /* link after link, and a spare word */
    uint64_t *common;  /* the slots that are free on a whole route, while it is searched */
    ll_random *random;
} ll_slots;

/* LL_TOO_LARGE if the bits would be too many. */
ll_status ll_slots_fit(const ll_system *system, ll_error *error);

/* Failure shows in the arena. */
void ll_slots_start(ll_slots *slots, const ll_system *system, ll_random *random, ll_arena *arena);

/* The first of the slots that a call on this route would get, or LL_NO_SLOT. */
int ll_find_slots(const ll_slots *slots, const ll_route *route);

/* Takes a call's slots if they are free, and frees them if they are taken. */
void ll_flip_slots(const ll_slots *slots, const ll_route *route, int first);

#endif
