/* A row has one number for each tilt of a plan, and zeros up to a multiple of four. */
#ifndef LL_SIM_SPLITTING_ROWS_H
#define LL_SIM_SPLITTING_ROWS_H

#include <stddef.h>

/* The terms of V stay within e to this power, so that their ratios fit a double. */
#define LL_LARGEST_LOG_TERM 350.0

typedef double ll_pair __attribute__((vector_size(2 * sizeof(double)), may_alias));

static inline int ll_row_width(int tilt_count)
{
    return (tilt_count + 3) / 4 * 4;
}

static inline double *ll_nth_row(double *rows, int number, int width)
{
    return rows + (size_t)number * width;
}

static inline double ll_dot_rows(const double *one, const double *other, int width)
{
    const ll_pair *first = (const ll_pair *)one, *second = (const ll_pair *)other;
    ll_pair even = {0}, odd = {0};
    for (int at = 0; at < width / 2; at += 2) {
        even += first[at] * second[at];
        odd += first[at + 1] * second[at + 1];
    }
    even += odd;
    return even[0] + even[1];
}

#endif
