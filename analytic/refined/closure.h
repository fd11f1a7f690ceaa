/* The moment closure: the rates between levels, and the calls that each move carries along, from
 * the mean mix y(j) alone. docs/refined.md derives it. */
#ifndef LL_ANALYTIC_REFINED_CLOSURE_H
#define LL_ANALYTIC_REFINED_CLOSURE_H

#include "analytic/refined/levels.h"

/* One mode at one level, with its one move: a call ends, or an idle source is admitted. */
typedef struct {
    double calls;  /* y: calls, or idle sources */
    double ending; /* the rate at which one of them makes the move; 0 if it cannot */
    int target;    /* the level after the move */
    int becomes;   /* the mover's mode after it */
    double excess; /* g = b - W / N, where its class holds W units */
    double pull;   /* g / S, where S is the sum of y g^2 over all modes */
    double scale;  /* keeps the calls that the move carries from weighing too much */
} ll_cell;

/* Sets what does not depend on the mix, and a first mix. */
void ll_start_level(const ll_levels *levels, int level, ll_cell *cells);

/* Adjusts the mix to weigh the level and to hold each finite class's sources. */
void ll_fit_level(const ll_levels *levels, int level, ll_cell *cells);

/* Fits the mix, then sets all that follows from it. */
void ll_close_level(const ll_levels *levels, int level, ll_cell *cells);

/* The mean of mode m that is there beside a mover of mode l, over y(m). */
double ll_share_carried(const ll_levels *levels, int level, const ll_cell *cells, int l, int m);

#endif
