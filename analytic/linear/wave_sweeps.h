/* The sweeps of overrelax.h, a block of a wave at a time. */
#ifndef LL_ANALYTIC_LINEAR_WAVE_SWEEPS_H
#define LL_ANALYTIC_LINEAR_WAVE_SWEEPS_H

#include "analytic/linear/waves.h"

/* By slot. An empty slot's probability stays at the floor. */
typedef struct {
    const ll_waves *waves;
    double *probability, *stay, *behind;
    float *factor;
} ll_wave_sweeps;

enum { LL_WAVE_SWEEP_BYTES = 3 * sizeof(double) + sizeof(float) };

/* Takes the probabilities, which are by state. False when out of memory. */
bool ll_wave_sweeps_init(ll_wave_sweeps *sweeps, const ll_waves *waves,
                         const ll_generator *generator, const double *probability,
                         double most_overshoot, ll_arena *arena);

/* Gives the same bits on every processor. */
void ll_sweep_waves(const ll_wave_sweeps *sweeps, int pairs);

/* Copies values from slots to states. */
void ll_read_slots(const ll_waves *waves, const double *by_slot, double *by_state);

#endif
