/* What the Check suites share. Tests run from the project's root. */
#ifndef LL_TESTS_SUPPORT_H
#define LL_TESTS_SUPPORT_H

#include "model/system.h"

#include <check.h>
#include <math.h>

/* Each tests/unit/test_*.c defines this, and adds its tests to the case. */
void add_tests(TCase *tests);

/* For tests that take seconds. Sanitizers make them ten times as slow, so there the first is left
 * out and the second runs a sample of its cases, unless LONG_TESTS is set. */
void add_long_test(TCase *tests, const TTest *test);
void add_long_loop_test(TCase *tests, const TTest *test, int first, int end);

/* The first point of a scenario. Any input error fails the test. Free with ll_system_free(). */
ll_system system_from_text(const char *format, ...) LL_PRINTF(1, 2);
ll_system system_from_file(const char *path);

/* The row with these names. Fails the test if there is none. */
int row_named(const ll_system *system, const char *subject, const char *measure);

/* A line of an expected.csv in tests/data. */
typedef struct {
    char name[64], subject[32], measure[32];
    double analytic; /* NaN where the papers have no formula */
    double exact;
} reference_value;

/* The reference cases, for tcase_add_loop_test(). Those of tests/data/wider follow them. */
int reference_case_count(void);
int all_case_count(void);
const char *reference_case_name(int index);
ll_system reference_system(const char *name);
const reference_value *reference_values(const char *name, int *count);

#define assert_close(value, expected, relative)                                                    \
    do {                                                                                           \
        const double got = (value), wanted = (expected);                                           \
        ck_assert_msg(fabs(got - wanted) <= (relative)*fabs(wanted), "%s is %.15g, not %.15g",     \
                      #value, got, wanted);                                                        \
    } while (0)

#endif
