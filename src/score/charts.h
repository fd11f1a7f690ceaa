/* A score's figures: for each measure, the values beside the truth, and their errors. */
#ifndef LL_SCORE_CHARTS_H
#define LL_SCORE_CHARTS_H

#include "src/figures/chart.h"
#include "src/score/score.h"

enum { LL_MOST_SCORE_CHARTS = 2 * LL_MEASURES };

/* `measures` has a bit for each to draw. Returns how many charts there are. They refer to the score
 * and the arena, which says if memory ran out. */
int ll_chart_score(const ll_score *score, unsigned measures, ll_chart *charts, ll_arena *arena);

#endif
