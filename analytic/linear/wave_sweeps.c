#include "analytic/linear/wave_sweeps.h"

#include "analytic/linear/overrelax.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))

typedef double lanes __attribute__((vector_size(LL_LANES * sizeof(double))));

static const void *rates_of(const ll_waves *waves, const ll_strand *strand)
{
    return (const uint64_t *)waves->rates.keys.items + (size_t)strand->rates * LL_LANES;
}

static void set_factors(const ll_wave_sweeps *sweeps, double most)
{
    const ll_waves *waves = sweeps->waves;
    const ll_wave_side *later = &waves->sides[LL_LATER];
    const ll_strand *strands = later->strands.items;
    double *downward = sweeps->behind;
    for (int b = 0; b < waves->block_count; b++) {
        for (int s = later->first[b]; s < later->first[b + 1]; s++) {
            double rates[LL_LANES];
            memcpy(rates, rates_of(waves, &strands[s]), sizeof rates);
            for (int lane = 0; lane < LL_LANES; lane++)
                downward[strands[s].source + lane] += rates[lane];
        }
    }
    for (int slot = 0; slot < waves->block_count * LL_LANES; slot++)
        sweeps->factor[slot] = ll_overshoot_of(downward[slot] * sweeps->stay[slot], most);
}

/* No block then spans two cache lines. */
static double *aligned_slots(ll_arena *arena, int slots)
{
    double *values = LL_NEW_LARGE(arena, double, slots + LL_LANES);
    return values ? values + -(uintptr_t)values % sizeof(lanes) / sizeof(double) : NULL;
}

bool ll_wave_sweeps_init(ll_wave_sweeps *sweeps, const ll_waves *waves,
                         const ll_generator *generator, const double *probability,
                         double most_overshoot, ll_arena *arena)
{
    const int slots = waves->block_count * LL_LANES;
    *sweeps = (ll_wave_sweeps){waves, aligned_slots(arena, slots), aligned_slots(arena, slots),
                               aligned_slots(arena, slots), LL_NEW_LARGE(arena, float, slots)};
    if (arena->failed)
        return false;
    for (int slot = 0; slot < slots; slot++) {
        const int state = waves->state[slot];
        if (state != LL_NO_STATE) {
            sweeps->probability[slot] = probability[state];
            sweeps->stay[slot] = generator->stay[state];
        }
    }
    set_factors(sweeps, most_overshoot);
    return true;
}

void ll_read_slots(const ll_waves *waves, const double *by_slot, double *by_state)
{
    for (int slot = 0; slot < waves->block_count * LL_LANES; slot++)
        if (waves->state[slot] != LL_NO_STATE)
            by_state[waves->state[slot]] = by_slot[slot];
}

/* The flow into a block from one side. */
INLINE void sum_inflow(double *inflow, const ll_waves *waves, const double *probability,
                       ptrdiff_t block, int side)
{
    const ll_strand *strands = waves->sides[side].strands.items;
    const int *bounds = &waves->sides[side].first[block];
    lanes sum = {0};
    for (const ll_strand *strand = strands + bounds[0]; strand < strands + bounds[1]; strand++) {
        lanes sources, rates;
        memcpy(&sources, probability + strand->source, sizeof sources);
        memcpy(&rates, rates_of(waves, strand), sizeof rates);
        sum += sources * rates;
    }
    memcpy(inflow, &sum, sizeof sum);
}

/* Compilers turn the loop into vector instructions. With the floats inside it they would take
 * vectors of half the width. */
INLINE void relax_lanes(double *restrict probability, double *restrict behind,
                        const double *restrict inflow, const double *restrict stay,
                        const float *restrict factor)
{
    const lanes factors = {factor[0], factor[1], factor[2], factor[3]};
    double widened[LL_LANES];
    memcpy(widened, &factors, sizeof widened);
    for (int l = 0; l < LL_LANES; l++) {
        probability[l] = ll_overshot(probability[l], (inflow[l] + behind[l]) * stay[l], widened[l]);
        behind[l] = inflow[l];
    }
}

INLINE void relax_block(const ll_wave_sweeps *sweeps, const ll_waves *waves, ptrdiff_t block,
                        int side)
{
    const ptrdiff_t at = block * LL_LANES;
    double inflow[LL_LANES];
    sum_inflow(inflow, waves, sweeps->probability, block, side);
    relax_lanes(sweeps->probability + at, sweeps->behind + at, inflow, sweeps->stay + at,
                sweeps->factor + at);
}

/* The structures are copied, so that the compiler knows that no store changes them. */
INLINE void sweep(const ll_wave_sweeps sweeps, const ll_waves waves, int pairs)
{
    for (int pair = 0; pair < pairs; pair++) {
        for (ptrdiff_t b = 0; b < waves.block_count; b++) {
            if (pair == 0)
                sum_inflow(sweeps.behind + b * LL_LANES, &waves, sweeps.probability, b, LL_LATER);
            relax_block(&sweeps, &waves, b, LL_EARLIER);
        }
        for (ptrdiff_t b = waves.block_count - 1; b >= 0; b--)
            relax_block(&sweeps, &waves, b, LL_LATER);
    }
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void sweep_with_avx2(const ll_wave_sweeps *sweeps, int pairs)
{
    sweep(*sweeps, *sweeps->waves, pairs);
}
#endif

void ll_sweep_waves(const ll_wave_sweeps *sweeps, int pairs)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        sweep_with_avx2(sweeps, pairs);
        return;
    }
#endif
    sweep(*sweeps, *sweeps->waves, pairs);
}
