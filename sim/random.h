/* Random streams: xoshiro256++ (Blackman and Vigna) as a GSL generator with a 64-bit seed.
 * A seed picks a point of the generator's cycle, and replication n starts n 2^192 draws further
 * on, so the streams of one seed cannot overlap. */
#ifndef LL_SIM_RANDOM_H
#define LL_SIM_RANDOM_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

typedef struct {
    uint64_t word[4];
} ll_xoshiro;

/* `gsl` points at `state`, so a started stream must not be moved. */
typedef struct {
    ll_xoshiro state;
    gsl_rng gsl; /* for gsl_ran_*(); its uniforms have 53 bits */
} ll_random;

void ll_random_start(ll_random *random, uint64_t seed, uint64_t replication);

/* Skips 2^128 draws. Copies of a state taken between jumps are substreams that cannot overlap. */
void ll_xoshiro_jump(ll_xoshiro *state);

static inline uint64_t ll_rotate_left(uint64_t word, int bits)
{
    return word << bits | word >> (64 - bits);
}

static inline uint64_t ll_xoshiro_next(ll_xoshiro *state)
{
    uint64_t *s = state->word;
    const uint64_t result = ll_rotate_left(s[0] + s[3], 23) + s[0];
    const uint64_t shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = ll_rotate_left(s[3], 45);
    return result;
}

/* 64 raw bits, from the same stream as `gsl`. */
static inline uint64_t ll_random_word(ll_random *random)
{
    return ll_xoshiro_next(&random->state);
}

/* In [0, 1), from a word's top 53 bits. */
static inline double ll_unit_interval(uint64_t word)
{
    return (double)(int64_t)(word >> 11) * 0x1p-53;
}

/* One of 0 to count - 1, evenly. */
static inline int ll_random_below(ll_random *random, int count)
{
    return (int)(ll_unit_interval(ll_random_word(random)) * count);
}

#endif
