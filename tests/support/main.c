#include "tests/support/support.h"

#include <stdlib.h>

enum { HANG_SECONDS = 300, SAMPLE_STRIDE = 7 };

static bool is_sampling(void)
{
    return getenv("SANITIZED") && !getenv("LONG_TESTS");
}

void add_long_test(TCase *tests, const TTest *test)
{
    if (!is_sampling())
        tcase_add_test(tests, test);
}

void add_long_loop_test(TCase *tests, const TTest *test, int first, int end)
{
    for (int at = first; at < end; at += is_sampling() ? SAMPLE_STRIDE : 1)
        tcase_add_loop_test(tests, test, at, at + 1);
}

int main(int argc, char **argv)
{
    (void)argc;
    Suite *suite = suite_create(argv[0]);
    TCase *tests = tcase_create("tests");
    tcase_set_timeout(tests, HANG_SECONDS);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
