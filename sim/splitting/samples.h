/* The states that a pilot met, and the weighted time that each stands for. They fall into bands
 * that get about as many samples each, so that states that were seldom reached are not missed. The
 * bands are ranges of the occupancy, and the rungs of the ladders to limits on calls. */
#ifndef LL_SIM_SPLITTING_SAMPLES_H
#define LL_SIM_SPLITTING_SAMPLES_H

#include "sim/random.h"
#include "sim/splitting/link.h"
#include "sim/splitting/plan.h"

enum { LL_OCCUPANCY_BANDS = 128, LL_SAMPLE_BANDS = LL_OCCUPANCY_BANDS + LL_MOST_TILTS };

typedef struct {
    int count, newest;    /* of its samples */
    int64_t visits, left; /* that one sample stands for, and that the newest still takes */
} ll_sample_band;

typedef struct {
    double *calls; /* [sample * mode_count + mode] */
    double *times;
    int *bands; /* of each sample */
    int count, mode_count;
    double bands_per_unit;
    int rung; /* the one that leads the present path, if it climbs to a limit; else 0 */
    ll_sample_band band[LL_SAMPLE_BANDS];
} ll_state_samples;

/* False when out of memory. */
bool ll_samples_init(ll_state_samples *samples, const ll_split_link *link, ll_arena *arena);

/* Before each pilot. The samples so far are kept, with their times scaled down, so that one unlucky
 * pilot does not undo the others. */
void ll_age_samples(ll_state_samples *samples, double factor);

/* Adds a visit that counts for this much time. */
void ll_sample_state(ll_state_samples *samples, const ll_split_state *state, double time,
                     ll_xoshiro *random);

#endif
