/* Numbers to and from text. Nothing is silently misread, and what is written reads back. */
#ifndef LL_TEXT_NUMBER_H
#define LL_TEXT_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* The whole text must be one decimal or 0x number, perhaps with libconfig's L after it. One too
 * large for a double gives infinity, and one too small the least double, for range checks. */
bool ll_parse_number(const char *text, double *value);

/* Exactly, so 1e6 and 100.0 are whole and 2.0000000000000000001 is not. False if the number is
 * not whole, is negative or needs more than 64 bits. */
bool ll_parse_whole(const char *text, uint64_t *value);

typedef struct {
    char text[40];
} ll_number_text;

/* The shortest of 15, 16 or 17 digits that reads back the same; empty for NaN. */
ll_number_text ll_format_number(double value);

/* With thousands apart, as in 1,000,000; in powers of ten from 10^15 on. */
ll_number_text ll_format_count(double count);

/* As "45 s", "12 min" or "3.5 hours". */
ll_number_text ll_format_seconds(double seconds);

#endif
