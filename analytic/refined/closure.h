/* The moment closure: the rates between levels, and the calls that each move carries along, from
 * the mean mix y(j) alone. docs/refined.md derives it. */
#ifndef LL_ANALYTIC_REFINED_CLOSURE_H
#define LL_ANALYTIC_REFINED_CLOSURE_H

#include "analytic/refined/levels.h"

/* One mode at one level. */
typedef struct {
    double calls;                /* y */
    double ending;               /* the rate at which one call ends */
    bool is_given;               /* to an arrival here */
    double idle;                 /* its class's idle sources; 1 for a Poisson class */
    double up, down;             /* the rates of its arrivals and departures */
    double excess;               /* g = b - W / N, where its class holds W units */
    double pull;                 /* g / S, where S is the sum of y b g over all modes */
    double up_scale, down_scale; /* make the calls that are carried along weigh what they must */
} ll_cell;

/* Sets what does not depend on the mix, and a first mix. */
void ll_start_level(const ll_levels *levels, int level, ll_cell *cells);

/* Scales the calls to weigh the level, then sets all that follows from them. */
void ll_close_level(const ll_levels *levels, int level, ll_cell *cells);

/* The mean calls of mode m that are there when a call of mode l arrives, and that stay when one
 * leaves, each over y(m) and before scaling. */
double ll_share_met(const ll_levels *levels, int level, const ll_cell *cells, int l, int m);
double ll_share_left(const ll_levels *levels, int level, const ll_cell *cells, int l, int m);

#endif
