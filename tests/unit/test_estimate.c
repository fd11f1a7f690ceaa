#include "sim/estimate.h"
#include "tests/support/support.h"

#include <gsl/gsl_randist.h>

enum { COUNT = 7 };

START_TEST(equal_bases_give_the_textbook_interval)
{
    const double amounts[COUNT] = {10, 12, 9, 11, 13, 8, 14},
                 bases[COUNT] = {100, 100, 100, 100, 100, 100, 100};
    const ll_estimate found =
        ll_estimate_ratio((ll_samples){amounts, bases, 1, COUNT}, ll_confidence_of(0.95, COUNT));
    const double half_width = 2.446911851 * sqrt(28.0 / 6 / COUNT) / 100;
    assert_close(found.mean, 0.11, 1e-15);
    assert_close(found.high - found.mean, half_width, 1e-9);
    assert_close(found.mean - found.low, half_width, 1e-9);
}
END_TEST

START_TEST(replications_weigh_by_their_bases)
{
    const double amounts[] = {1, 30, 0}, bases[] = {2, 98, 0};
    assert_close(
        ll_estimate_ratio((ll_samples){amounts, bases, 1, 3}, ll_confidence_of(0.95, 3)).mean, 0.31,
        1e-15);
}
END_TEST

START_TEST(too_few_samples_give_no_number)
{
    const double amounts[] = {0, 3}, bases[] = {0, 10};
    const ll_confidence confidence = ll_confidence_of(0.95, 2);
    ck_assert(isnan(ll_estimate_ratio((ll_samples){amounts, bases, 1, 1}, confidence).mean));
    const ll_estimate one = ll_estimate_ratio((ll_samples){amounts, bases, 1, 2}, confidence);
    ck_assert(one.mean == 0.3 && isnan(one.low) && isnan(one.high));
}
END_TEST

START_TEST(tiny_values_keep_their_interval)
{
    const double amounts[] = {1e-200, 3e-200}, bases[] = {1, 1};
    const ll_estimate found =
        ll_estimate_ratio((ll_samples){amounts, bases, 1, 2}, ll_confidence_of(0.5, 2));
    assert_close(found.high, 3e-200, 1e-12);
}
END_TEST

/* GSL would abort the process if its quantile did not converge. */
START_TEST(every_legal_confidence_has_its_quantiles)
{
    for (int replications = 2; replications <= 1000000; replications += 1 + replications / 8) {
        for (int step = 0; step <= 100; step++) {
            const double level = 1 - 0.5 * pow(2e-6, step / 100.0);
            const ll_confidence found = ll_confidence_of(level, replications);
            if (!(found.student > found.normal && found.student < 1e6))
                ck_abort_msg("%d replications at %g give %g", replications, level, found.student);
        }
    }
}
END_TEST

/* Losses in clumps of `clump`, from none at all to plenty, and the same of admissions. */
START_TEST(rare_shares_are_covered)
{
    enum { RUNS = 2000, CALLS = 1000000 };
    const double expected_clumps = ldexp(0.25, _i / 4);
    const int clump = _i % 2 ? 5 : 1;
    const bool flips = _i / 2 % 2;
    const double share = expected_clumps * clump / (COUNT * CALLS),
                 truth = flips ? 1 - share : share;
    const ll_confidence confidence = ll_confidence_of(0.95, COUNT);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int covered = 0;
    for (int run = 0; run < RUNS; run++) {
        double amounts[COUNT], bases[COUNT];
        for (int r = 0; r < COUNT; r++) {
            const double events = clump * (double)gsl_ran_poisson(random, expected_clumps / COUNT);
            amounts[r] = flips ? CALLS - events : events;
            bases[r] = CALLS;
        }
        const ll_samples samples = {amounts, bases, 1, COUNT};
        ll_estimate found = ll_estimate_ratio(samples, confidence);
        ll_bound_share(&found, samples, confidence, found.base, (double)COUNT * CALLS / clump);
        if (!(0 <= found.low && found.low < found.high && found.high <= 1))
            ck_abort_msg("the interval is [%g, %g]", found.low, found.high);
        covered += found.low <= truth && truth <= found.high;
    }
    gsl_rng_free(random);
    ck_assert_int_ge(covered, 0.93 * RUNS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, equal_bases_give_the_textbook_interval);
    tcase_add_test(tests, replications_weigh_by_their_bases);
    tcase_add_test(tests, too_few_samples_give_no_number);
    tcase_add_test(tests, tiny_values_keep_their_interval);
    tcase_add_test(tests, every_legal_confidence_has_its_quantiles);
    tcase_add_loop_test(tests, rare_shares_are_covered, 0, 40);
}
