/* "Did you mean": offer every candidate, then read `nearest`. */
#ifndef LL_TEXT_SUGGEST_H
#define LL_TEXT_SUGGEST_H

#include "model/status.h"

/* Starts as {.word = ...}. */
typedef struct {
    const char *word;
    const char *nearest; /* NULL while nothing is near enough */
    int distance;
    ll_message listed; /* the first candidates, with commas */
} ll_suggestion;

void ll_offer(ll_suggestion *suggestion, const char *candidate);

/* "did you mean 'x'?", or else "use one of: x, y". */
ll_message ll_advice(const ll_suggestion *suggestion);

#endif
