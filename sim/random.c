#include "sim/random.h"

#include <limits.h>

enum { WORDS = 4, BITS = 256 };

/* Over GF(2), lowest power first. A draw is a linear map of the state, so n draws are the
 * polynomial x^n of that map, modulo its characteristic polynomial. */
typedef ll_xoshiro polynomial;

static const polynomial characteristic = {/* without its x^256 */
                                          {0x9d116f2bb0f0f001, 0x0280002bcefd1a5e,
                                           0x04b4edcf26259f85, 0x0003c03c3f3ecb19}};
static const polynomial draws_2_to_128 = {
    {0x180ec6d33cfd0aba, 0xd5a61266f0c9392c, 0xa9582618e03fc9aa, 0x39abdc4529b1661c}};
static const polynomial draws_2_to_192 = {
    {0x76e15d3efefdcbbf, 0xc5004e441c522fb3, 0x77710069854ee241, 0x39109bb02acbe635}};

static void add_if(ll_xoshiro *sum, const ll_xoshiro *term, uint64_t bit)
{
    for (int w = 0; w < WORDS; w++)
        sum->word[w] ^= term->word[w] & (0 - (bit & 1));
}

static polynomial square(polynomial factor)
{
    polynomial product = {{0}}, shifted = factor;
    for (int bit = 0; bit < BITS; bit++) {
        add_if(&product, &shifted, factor.word[bit / 64] >> bit % 64);
        const uint64_t overflow = shifted.word[WORDS - 1] >> 63;
        for (int w = WORDS - 1; w > 0; w--)
            shifted.word[w] = shifted.word[w] << 1 | shifted.word[w - 1] >> 63;
        shifted.word[0] <<= 1;
        add_if(&shifted, &characteristic, overflow);
    }
    return product;
}

static void skip(ll_xoshiro *state, const polynomial *draws)
{
    ll_xoshiro sum = {{0}};
    for (int bit = 0; bit < BITS; bit++) {
        add_if(&sum, state, draws->word[bit / 64] >> bit % 64);
        ll_xoshiro_next(state);
    }
    *state = sum;
}

void ll_xoshiro_jump(ll_xoshiro *state)
{
    skip(state, &draws_2_to_128);
}

/* SplitMix64: one-to-one in the seed, and never all zeros. */
static void spread_seed(ll_xoshiro *state, uint64_t seed)
{
    for (int w = 0; w < WORDS; w++) {
        uint64_t mixed = seed += 0x9e3779b97f4a7c15;
        mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
        mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
        state->word[w] = mixed ^ mixed >> 31;
    }
}

static void set_seed(void *state, unsigned long seed)
{
    spread_seed(state, seed);
}

static unsigned long get_integer(void *state)
{
    return (unsigned long)ll_xoshiro_next(state);
}

static double get_uniform(void *state)
{
    return ll_unit_interval(ll_xoshiro_next(state));
}

static const gsl_rng_type xoshiro_type = {
    "xoshiro256++", ULONG_MAX, 0, sizeof(ll_xoshiro), set_seed, get_integer, get_uniform};

void ll_random_start(ll_random *random, uint64_t seed, uint64_t replication)
{
    random->gsl = (gsl_rng){.type = &xoshiro_type, .state = &random->state};
    spread_seed(&random->state, seed);
    for (polynomial draws = draws_2_to_192; replication > 0; replication >>= 1) {
        if (replication & 1)
            skip(&random->state, &draws);
        draws = square(draws);
    }
}
