#include "analytic/linear/cycles.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <string.h>

static const double rounding = 1e-13;

/* Anderson's steps are taken once no state changes by more than this, and are held to it. */
static const float largest_step = 1;

/* Compilers vectorize loops over whole blocks at -O2. */
enum { BLOCK = 4 };

void ll_begin_cycle(ll_cycles *cycles)
{
    memcpy(cycles->before, cycles->probability, cycles->size * sizeof *cycles->before);
}

static double total_of(const double *values, int size)
{
    double lanes[BLOCK] = {0}, total = 0;
    int i = 0;
    for (; i + BLOCK <= size; i += BLOCK)
#pragma GCC unroll 4
        for (int l = 0; l < BLOCK; l++)
            lanes[l] += values[i + l];
    for (; i < size; i++)
        total += values[i];
    for (int l = 0; l < BLOCK; l++)
        total += lanes[l];
    return total;
}

static inline void note_changes(double *restrict now, const double *restrict before,
                                float *restrict change, float *restrict largest, double scale,
                                int count)
{
    for (int l = 0; l < count; l++) {
        now[l] *= scale;
        const double sum = now[l] + before[l], is_watched = sum > LL_WATCHED ? 2 : 0;
        change[l] = (float)(is_watched * (now[l] - before[l]) / (sum + DBL_MIN));
        largest[l] = fabsf(change[l]) > largest[l] ? fabsf(change[l]) : largest[l];
    }
}

static inline void take_steps(double *restrict probability, float *restrict step,
                              float *restrict largest, int count)
{
    for (int l = 0; l < count; l++) {
        const float length = fabsf(step[l]) < largest_step ? fabsf(step[l]) : largest_step;
        step[l] = copysignf(length, step[l]);
        largest[l] = length > largest[l] ? length : largest[l];
        probability[l] *= (2.0 + step[l]) / (2.0 - step[l]);
    }
}

static double largest_of(const float *lanes)
{
    double largest = 0;
    for (int l = 0; l < BLOCK; l++)
        largest = fmax(largest, lanes[l]);
    return largest;
}

/* Returns the largest change. */
static double normalize(ll_cycles *cycles)
{
    double *now = cycles->probability;
    const double *before = cycles->before, scale = 1 / total_of(now, cycles->size);
    if (!(scale > 0 && scale < INFINITY))
        return NAN;
    float *change = cycles->anderson.change, largest[BLOCK] = {0};
    int i = 0;
    for (; i + BLOCK <= cycles->size; i += BLOCK)
        note_changes(now + i, before + i, change + i, largest, scale, BLOCK);
    note_changes(now + i, before + i, change + i, largest, scale, cycles->size - i);
    return largest_of(largest);
}

/* Returns the largest step. */
static double extrapolate(ll_cycles *cycles)
{
    ll_anderson_step(&cycles->anderson);
    double *probability = cycles->probability;
    float *step = cycles->anderson.further, largest[BLOCK] = {0};
    int i = 0;
    for (; i + BLOCK <= cycles->size; i += BLOCK)
        take_steps(probability + i, step + i, largest, BLOCK);
    take_steps(probability + i, step + i, largest, cycles->size - i);
    return largest_of(largest);
}

bool ll_end_cycle(ll_cycles *cycles)
{
    assert(cycles->count < LL_MOST_CYCLES && cycles->anderson.size >= cycles->size);
    double change = normalize(cycles);
    if (change > largest_step)
        ll_anderson_restart(&cycles->anderson);
    else if (change > 0)
        change += extrapolate(cycles);
    cycles->changes[cycles->count++] = change;
    return !isnan(change);
}

double ll_fall_over(const ll_cycles *cycles, int count)
{
    const int last = cycles->count - 1;
    return last >= count ? cycles->changes[last] / cycles->changes[last - count] : NAN;
}

bool ll_is_at_rest(const ll_cycles *cycles)
{
    return ll_last_change(cycles) < rounding;
}

/* What is left is about the sum of all later changes, at the rate at which they have been falling.
 */
bool ll_has_converged(const ll_cycles *cycles)
{
    const double rate = pow(ll_fall_over(cycles, LL_RATE_WINDOW), 1.0 / LL_RATE_WINDOW);
    return ll_is_at_rest(cycles) || ll_last_change(cycles) <= LL_CHAIN_TOLERANCE * (1 - rate);
}

double ll_share_converged(const ll_cycles *cycles)
{
    return log(ll_last_change(cycles)) / log(LL_CHAIN_TOLERANCE);
}
