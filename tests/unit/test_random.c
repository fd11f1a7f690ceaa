/* Streams, and the variates that the event engine draws from them. */
#include "sim/events/choice.h"
#include "sim/events/exponential.h"
#include "sim/events/shapes.h"
#include "tests/support/support.h"

#include <gsl/gsl_cdf.h>

static uint64_t first_word(uint64_t seed, uint64_t replication)
{
    ll_random random;
    ll_random_start(&random, seed, replication);
    return ll_random_word(&random);
}

START_TEST(the_generator_is_xoshiro256_plus_plus)
{
    ll_xoshiro state = {{1, 2, 3, 4}};
    ck_assert_uint_eq(ll_xoshiro_next(&state), 41943041);
    ck_assert_uint_eq(ll_xoshiro_next(&state), 58720359);
    ck_assert_uint_eq(ll_xoshiro_next(&state), 3588806011781223);
}
END_TEST

START_TEST(every_bit_of_seed_and_number_counts)
{
    uint64_t words[129] = {first_word(0, 0)};
    for (int bit = 0; bit < 64; bit++) {
        words[1 + 2 * bit] = first_word((uint64_t)1 << bit, 0);
        words[2 + 2 * bit] = first_word(0, (uint64_t)1 << bit);
    }
    int equal = 0;
    for (int one = 0; one < 129; one++)
        for (int other = 0; other < one; other++)
            equal += words[one] == words[other];
    ck_assert_int_eq(equal, 0);
}
END_TEST

/* The long jump that the generator's authors publish: 2^192 draws. */
static void long_jump(ll_xoshiro *state)
{
    const uint64_t jump[] = {0x76e15d3efefdcbbf, 0xc5004e441c522fb3, 0x77710069854ee241,
                             0x39109bb02acbe635};
    ll_xoshiro sum = {{0}};
    for (int bit = 0; bit < 256; bit++, ll_xoshiro_next(state))
        for (int w = 0; w < 4 && jump[bit / 64] >> bit % 64 & 1; w++)
            sum.word[w] ^= state->word[w];
    *state = sum;
}

START_TEST(each_replication_starts_one_long_jump_after_the_last)
{
    const uint64_t numbers[] = {0, 1, 6, 1023, 999999, UINT64_MAX - 1};
    for (size_t at = 0; at < sizeof numbers / sizeof *numbers; at++) {
        ll_random one, next;
        ll_random_start(&one, 7, numbers[at]);
        ll_random_start(&next, 7, numbers[at] + 1);
        long_jump(&one.state);
        ck_assert_mem_eq(&one.state, &next.state, sizeof one.state);
    }
}
END_TEST

START_TEST(the_ziggurat_is_exponential_into_its_tail)
{
    enum { DRAWS = 4000000, BINS = 110 };
    const double width = 0.1;
    ll_random random;
    ll_ziggurat ziggurat;
    ll_random_start(&random, 1, 0);
    ll_build_ziggurat(&ziggurat);
    const double top_area = ziggurat.edge[LL_LAYERS - 1] * (1 - ziggurat.height[LL_LAYERS - 1]);
    assert_close(top_area, ziggurat.edge[0] * ziggurat.height[1], 1e-9);

    double counts[BINS + 1] = {0}, chi_square = 0;
    for (int draw = 0; draw < DRAWS; draw++)
        counts[(int)fmin(ll_exponential(&ziggurat, &random) / width, BINS)]++;
    for (int bin = 0; bin <= BINS; bin++) {
        const double expected = DRAWS * exp(-bin * width) * (bin < BINS ? -expm1(-width) : 1);
        chi_square += pow(counts[bin] - expected, 2) / expected;
    }
    ck_assert_double_lt(chi_square, gsl_cdf_chisq_Qinv(1e-4, BINS));
}
END_TEST

/* The share of a column's words that give the column itself, by bisection over the words. */
static double share_kept(const ll_choice *choice, int column)
{
    uint64_t word = 0;
    if (ll_choose(choice, (uint64_t)column) != column)
        return 0;
    for (uint64_t bit = (uint64_t)1 << 63; bit > choice->mask; bit /= 2)
        if (ll_choose(choice, word | bit | (uint64_t)column) == column)
            word |= bit;
    return ((double)word + (double)choice->mask + 1) / 0x1p64;
}

START_TEST(a_billionth_of_the_traffic_gets_its_share)
{
    enum { COUNT = 6, COLUMNS = 8 };
    const double weights[COUNT] = {0.7, 1e-9, 0, 0.3 - 1e-9 - 1e-13, 1e-13, 0};
    ll_arena arena = {0};
    const ll_choice choice = ll_choice_of(&arena, weights, COUNT);
    double shares[COLUMNS] = {0};
    for (int column = 0; column < COLUMNS; column++) {
        const double kept = share_kept(&choice, column);
        shares[column] += kept / COLUMNS;
        shares[ll_choose(&choice, ~choice.mask | (uint64_t)column)] += (1 - kept) / COLUMNS;
    }
    for (int at = 0; at < COLUMNS; at++)
        assert_close(shares[at], at < COUNT ? weights[at] : 0, 1e-5);
    ll_arena_free(&arena);
}
END_TEST

static const double measured[] = {0, 0.5, 0.5, 3};
static const ll_distribution distributions[] = {
    {LL_EXPONENTIAL, 1, NULL, 0},      {LL_DETERMINISTIC, 0, NULL, 0},
    {LL_UNIFORM, 0.2, NULL, 0},        {LL_UNIFORM, 0.57735026918962584, NULL, 0},
    {LL_GAMMA, 0.001, NULL, 0},        {LL_GAMMA, 2, NULL, 0},
    {LL_HYPEREXPONENTIAL, 3, NULL, 0}, {LL_LOGNORMAL, 0.8, NULL, 0},
    {LL_WEIBULL, 0.001, NULL, 0},      {LL_WEIBULL, 1.5, NULL, 0},
    {LL_PARETO, 0.15, NULL, 0},        {LL_EMPIRICAL, 1.1726039399558574, measured, 4},
};

typedef struct {
    double sum, squares, count;
} moments;

static void add_value(moments *of, double value)
{
    *of = (moments){of->sum + value, of->squares + value * value, of->count + 1};
}

static void expect_mean(const moments *of, double expected)
{
    const double mean = of->sum / of->count;
    const double error = sqrt(fabs(of->squares / of->count - mean * mean) / of->count);
    ck_assert_msg(fabs(mean - expected) <= 4.5 * error, "%g +- %g, not %g", mean, error, expected);
    ck_assert_double_le(error, 0.03 * expected);
}

START_TEST(a_distribution_has_its_mean_cv_and_mean_residual)
{
    const ll_shape shape = ll_shape_of(&distributions[_i]);
    const double variance = distributions[_i].cv * distributions[_i].cv;
    ll_random random;
    ll_random_start(&random, 1, 0);
    moments times = {0}, deviations = {0}, residuals = {0};
    for (int draw = 0; draw < 200000; draw++) {
        const double time = ll_shape_draw(&shape, &random.gsl);
        add_value(&times, time);
        add_value(&deviations, (time - 1) * (time - 1));
        add_value(&residuals, ll_shape_residual(&shape, &random.gsl));
    }
    expect_mean(&times, 1);
    expect_mean(&deviations, variance);
    expect_mean(&residuals, (1 + variance) / 2);
}
END_TEST

START_TEST(the_widest_distributions_give_finite_times)
{
    const ll_distribution widest = {(ll_distribution_kind)_i, ll_distribution_table[_i].greatest_cv,
                                    measured, 4};
    const ll_shape shape = ll_shape_of(&widest);
    ll_random random;
    ll_random_start(&random, 1, 0);
    double least = 0, sum = 0;
    for (int draw = 0; draw < 10000; draw++) {
        const double time = ll_shape_draw(&shape, &random.gsl);
        const double residual = ll_shape_residual(&shape, &random.gsl);
        least = fmin(least, fmin(time, residual));
        sum += time + residual;
    }
    ck_assert(least == 0 && isfinite(sum));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_generator_is_xoshiro256_plus_plus);
    tcase_add_test(tests, every_bit_of_seed_and_number_counts);
    tcase_add_test(tests, each_replication_starts_one_long_jump_after_the_last);
    tcase_add_test(tests, the_ziggurat_is_exponential_into_its_tail);
    tcase_add_test(tests, a_billionth_of_the_traffic_gets_its_share);
    tcase_add_loop_test(tests, a_distribution_has_its_mean_cv_and_mean_residual, 0,
                        sizeof distributions / sizeof *distributions);
    tcase_add_loop_test(tests, the_widest_distributions_give_finite_times, 0,
                        LL_DISTRIBUTION_KINDS);
}
