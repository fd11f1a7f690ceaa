/* A rough picture of the sized links, from the mean and variance of the units that they would hold
 * without blocking. It tells a search where to look, and is never an answer. */
#ifndef LL_SIZE_GUESS_H
#define LL_SIZE_GUESS_H

#include "src/size/trial.h"

typedef struct {
    double capacity; /* that about meets the targets */
    double step;     /* units that change the blocking there by a factor of e */
    double ample;    /* a capacity that is as good as never full */
} ll_guess;

ll_status ll_guess_capacity(const ll_trial *trial, ll_guess *guess, ll_error *error);

#endif
