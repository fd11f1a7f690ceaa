/* Who comes closest to the truth, one measure at a time. */
#ifndef LL_SCORE_RANKING_H
#define LL_SCORE_RANKING_H

#include "src/score/score.h"

typedef struct {
    const ll_entrant *entrant;
    int rank;           /* from 1; 0 if it leaves out a row that another gives */
    int rows;           /* that have a relative error */
    int within_noise;   /* of those */
    int false_alarms;   /* values above 0 where the exact truth is 0 */
    double mrae, worst; /* NaN without rows */
    int worst_point, worst_row;
    double leaders_mrae; /* on these same rows; NaN if nobody has a rank */
    bool looks_like_percentages;
} ll_standing;

typedef struct {
    ll_standing *standings; /* one for each entrant, best first */
    int rows;               /* with a truth above 0 and somebody's value */
    int rows_without_truth; /* with somebody's value, and a truth of 0 or none */
    int simulated_rows;
    double noise; /* the mean over `rows` of the truth's relative half-width; NaN if unknown */
} ll_ranking;

/* By MRAE, then by worst error. False when out of memory. */
bool ll_rank(const ll_score *score, ll_measure measure, ll_ranking *ranking, ll_arena *arena);

#endif
