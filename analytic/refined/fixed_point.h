/* Solves x = map(x) for numbers of at least 0, each to a small relative error. */
#ifndef LL_ANALYTIC_REFINED_FIXED_POINT_H
#define LL_ANALYTIC_REFINED_FIXED_POINT_H

#include "model/status.h"

typedef struct {
    void (*apply)(void *context, double *values); /* replaces them by their image */
    void *context;
    int size;
} ll_map;

double ll_fixed_point_bytes(double size);

/* `values` holds a guess on entry. LL_FAILED if about `most` applications do not suffice. Sets no
 * message. */
ll_status ll_find_fixed_point(ll_map map, double *values, int most);

#endif
