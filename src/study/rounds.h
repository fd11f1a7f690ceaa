/* How many replications a point gets, and of how many calls. A precision asks for one round of
 * them after another. Each decision rests on a whole round's results alone, so it is the same for
 * any number of threads. */
#ifndef LL_STUDY_ROUNDS_H
#define LL_STUDY_ROUNDS_H

#include "src/study/results.h"

typedef struct {
    int replications;
    int64_t calls; /* of each */
} ll_round;

ll_round ll_first_round(const ll_settings *settings);

/* Once `round` has been estimated in `result`: false if no round should follow, with the rows that
 * fell short marked. `spent` are the calls of the rounds that were set aside. */
bool ll_next_round(const ll_settings *settings, double spent, ll_point_result *result,
                   ll_round *round);

#endif
