/* What carries the calls, as those who offer them see it: one link with modes, or routes. */
#ifndef LL_SIM_EVENTS_CARRIER_H
#define LL_SIM_EVENTS_CARRIER_H

/* Where a call would go. */
typedef struct {
    int activity;   /* of its mode or route; LL_LOST if there is no room */
    int first_slot; /* in a spectrum */
} ll_place;

typedef struct {
    void *state;
    const int *occupancy; /* of each link, before compression */
    /* Changes nothing, but may draw random numbers. */
    ll_place (*find)(void *state, int class_index);
    /* Sign is 1 to take the place's units, and -1 to give them back. */
    void (*hold)(void *state, ll_place place, int sign);
    /* Starts the holding time of a call whose units are held. */
    void (*begin)(void *state, ll_place place);
} ll_carrier;

#endif
