/* What is known of a study's work before it starts. */
#ifndef LL_STUDY_PLAN_H
#define LL_STUDY_PLAN_H

#include "src/study/advice.h"
#include "src/study/cost.h"

typedef struct {
    int points;
    ll_cost cost;
    /* An option holds for a whole sweep, so advice names only what accepts every point. */
    ll_ways accepting;     /* the engines that do */
    ll_ways engines;       /* those of them that would not take much longer */
    bool suits_vector;     /* the event engine was chosen, and the vector engine would be faster */
    ll_ways other_answers; /* to advise where `solve` has no formula: the chain, or a simulation */
    bool has_own_streams;  /* at some point */
    const uint64_t *seeds; /* then each point's, for where it does */
} ll_plan;

#endif
