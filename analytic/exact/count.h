/* The size of a chain, found before anything of that size is allocated. */
#ifndef LL_ANALYTIC_EXACT_COUNT_H
#define LL_ANALYTIC_EXACT_COUNT_H

#include "analytic/exact/state.h"

typedef struct {
    double states;
    bool is_bound;      /* there are at least that many */
    double vectors;     /* of counts, without the order of queues */
    double runs;        /* the entries of the ranking's table */
    double transitions; /* at most */
    bool has_few_rates; /* surely so few different ones that a transition can hold a code instead */
} ll_census;

/* The bytes that the chain and its solver may take together. */
#define LL_EXACT_MEMORY (1.8 * 1024 * 1024 * 1024)

enum { LL_MOST_STATES = 20000000 };

/* For a layout whose states are ranked, and are known to be `least` or more. LL_TOO_LARGE past
 * `most` or another limit, with the count in the message. */
ll_status ll_take_census(ll_census *census, const ll_layout *layout, double least, double most,
                         ll_error *error);

/* Returns LL_TOO_LARGE. `why` follows the limit in the message. */
ll_status ll_refuse_states(double states, bool is_bound, double limit, const char *why,
                           ll_error *error);

/* The ways to order all the queues, given the counts. */
double ll_orders_of(const ll_state *state);

#endif
