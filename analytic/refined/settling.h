/* Solves x = map(x) for numbers of at least 0, each to a small relative error. */
#ifndef LL_ANALYTIC_REFINED_SETTLING_H
#define LL_ANALYTIC_REFINED_SETTLING_H

#include "model/status.h"

#include <stdbool.h>

#define LL_LARGEST_MAPPED 1e12 /* values are cut here, since a trial step may be wild */

typedef struct {
    void (*apply)(void *context, double *values); /* replaces them by their image */
    /* Whether the results of the last application are those that it found when last asked. Values
     * on which no result depends need not settle. */
    bool (*repeats)(void *context);
    void *context;
    int size;
} ll_map;

double ll_settling_bytes(double size);

/* `values` holds a guess on entry. LL_FAILED if about `most` applications do not suffice. Sets no
 * message. */
ll_status ll_settle_map(ll_map map, double *values, int most);

#endif
