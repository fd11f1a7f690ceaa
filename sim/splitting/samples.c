#include "sim/splitting/samples.h"

#include <assert.h>
#include <string.h>

enum { ROOM = 4096, NONE = -1 };
/* A rung on the way to a limit rests on one band, and the occupancy's on many. */
enum { LIMIT_BAND_ROOM = 5 };

bool ll_samples_init(ll_state_samples *samples, const ll_split_link *link, ll_arena *arena)
{
    *samples = (ll_state_samples){
        .calls = LL_NEW(arena, double, (size_t)ROOM * link->mode_count),
        .times = LL_NEW(arena, double, ROOM),
        .bands = LL_NEW(arena, int, ROOM),
        .mode_count = link->mode_count,
        .bands_per_unit = LL_OCCUPANCY_BANDS / (link->system->links[0].limit + 1.0),
    };
    return !arena->failed;
}

void ll_age_samples(ll_state_samples *samples, double factor)
{
    for (int s = 0; s < samples->count; s++)
        samples->times[s] *= factor;
    for (int b = 0; b < LL_SAMPLE_BANDS; b++) {
        ll_sample_band *band = &samples->band[b];
        band->visits = 1 + (int64_t)(factor * (double)band->visits);
        band->left = 0;
    }
}

static double *calls_of(const ll_state_samples *samples, int s)
{
    return samples->calls + (size_t)s * samples->mode_count;
}

static int new_sample(ll_state_samples *samples, int b, const double *calls, double time)
{
    const int s = samples->band[b].newest = samples->count++;
    samples->band[b].count++;
    samples->bands[s] = b;
    samples->times[s] = time;
    memmove(calls_of(samples, s), calls, samples->mode_count * sizeof *calls);
    return s;
}

/* The sample takes both times, and one of the two states with a chance in proportion to them. */
static void merge(ll_state_samples *samples, int s, const double *calls, double time,
                  ll_xoshiro *random)
{
    samples->times[s] += time;
    if (samples->times[s] * ll_unit_interval(ll_xoshiro_next(random)) < time)
        memcpy(calls_of(samples, s), calls, samples->mode_count * sizeof *calls);
}

static int crowding_of(const ll_state_samples *samples, int b)
{
    return samples->band[b].count * (b < LL_OCCUPANCY_BANDS ? LIMIT_BAND_ROOM : 1);
}

/* The bands with the most samples merge theirs in pairs. */
static void make_room(ll_state_samples *samples, ll_xoshiro *random)
{
    int most = 0, unpaired[LL_SAMPLE_BANDS];
    bool is_crowded[LL_SAMPLE_BANDS];
    for (int b = 0; b < LL_SAMPLE_BANDS; b++)
        most = crowding_of(samples, b) > most ? crowding_of(samples, b) : most;
    for (int b = 0; b < LL_SAMPLE_BANDS; b++) {
        is_crowded[b] = 3 * crowding_of(samples, b) > 2 * most;
        samples->band[b].visits *= is_crowded[b] ? 2 : 1;
        samples->band[b].count = 0;
        unpaired[b] = NONE;
    }
    samples->count = 0;
    for (int s = 0; s < ROOM; s++) {
        const int b = samples->bands[s];
        if (is_crowded[b] && unpaired[b] != NONE) {
            merge(samples, unpaired[b], calls_of(samples, s), samples->times[s], random);
            unpaired[b] = NONE;
        } else {
            unpaired[b] = new_sample(samples, b, calls_of(samples, s), samples->times[s]);
        }
    }
    assert(samples->count < ROOM);
}

void ll_sample_state(ll_state_samples *samples, const ll_split_state *state, double time,
                     ll_xoshiro *random)
{
    const int b = samples->rung ? LL_OCCUPANCY_BANDS + samples->rung
                                : (int)(state->occupancy * samples->bands_per_unit);
    assert(b >= 0 && b < LL_SAMPLE_BANDS);
    ll_sample_band *band = &samples->band[b];
    if (band->left > 0) {
        band->left--;
        merge(samples, band->newest, state->calls, time, random);
    } else if (time > 0) {
        if (samples->count == ROOM)
            make_room(samples, random);
        band->left = band->visits - 1;
        new_sample(samples, b, state->calls, time);
    }
}
