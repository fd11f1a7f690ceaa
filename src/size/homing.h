/* A search for trials that are too dear to try one by one. It aims at the place where the blocking
 * crosses the targets, and so takes it that there is only one. */
#ifndef LL_SIZE_HOMING_H
#define LL_SIZE_HOMING_H

#include "src/size/evaluate.h"

/* About how many evaluations it takes. */
enum { LL_HOMING_TRIALS = 5 };

/* Something that can be turned, such as the capacity. It stops at whole numbers, or at those with
 * so many significant digits. */
typedef struct {
    void (*turn)(ll_trial *trial, double amount);
    double safe_end, risky_end; /* the targets are easier to meet toward the first */
    double start;
    double step; /* roughly how much changes the blocking by a factor of e */
    int digits;  /* 0 for whole numbers */
} ll_dial;

/* The stop nearest to `toward`, but at least one stop on from `from`. */
double ll_dial_beyond(const ll_dial *dial, double from, double toward);

/* Two neighbouring stops. One is NaN if the other is an end of the dial. */
typedef struct {
    double meets, misses;
} ll_crossing;

/* Leaves the trial, evaluated, where it meets the targets, or else at the safe end. */
ll_status ll_home_in(ll_trial *trial, ll_dial dial, ll_crossing *crossing, ll_error *error);

/* An error if the last evaluation is a simulation too short to see a target. */
ll_status ll_check_resolved(const ll_trial *trial, ll_error *error);

#endif
