/* Assertions about scenarios. `sets` is NULL, or has a KEY=VALUE a line. */
#ifndef LL_TESTS_READING_CHECKS_H
#define LL_TESTS_READING_CHECKS_H

#include "tests/support/reading.h"
#include "tests/support/support.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define ONE_LINK "link = { capacity = 10; };\n"
#define ONE_CLASS(keys) "classes = ( { name = \"a\"; " keys " } );\n"
#define SMALL ONE_LINK ONE_CLASS("bandwidth = 2; load = 3;")

/* A scenario, and what assert_refused() must find. */
typedef struct {
    const char *text;
    int line;
    const char *words;
} fault;

/* The scenario is accepted, and reading.meaning has this part. */
void assert_means(const char *text, const char *sets, const char *part);

/* Both are accepted without a warning, and mean the same. */
void assert_same_bytes(const char *bytes, size_t size, const char *sets, const char *clean);
void assert_same(const char *text, const char *sets, const char *clean);

/* There is just one message, an error at this line (0 for a --set) with these words. */
void assert_refused_bytes(const char *bytes, size_t size, const char *sets, int line,
                          const char *words);
void assert_refused(const char *text, const char *sets, int line, const char *words);

/* The scenario is accepted, with just one warning. */
void assert_warned(const char *text, int line, const char *words);

#endif
