/* The losses that a class's max_calls causes by itself, which no capacity can prevent. */
#ifndef LL_SIZE_CALL_LIMITS_H
#define LL_SIZE_CALL_LIMITS_H

#include "src/size/trial.h"

/* LL_BAD_INPUT if they are certain to be above the class's target. */
ll_status ll_check_call_limits(const ll_trial *trial, ll_error *error);

#endif
