/* A sizing's figures: the answer along the sweep. */
#ifndef LL_SIZE_CHARTS_H
#define LL_SIZE_CHARTS_H

#include "src/figures/chart.h"
#include "src/size/sizing.h"

enum { LL_MOST_SIZE_CHARTS = 2 };

/* Returns how many charts there are: none without a sweep. They refer to the sizing and the arena,
 * which says if memory ran out. */
int ll_chart_sizing(const ll_sizing *sizing, ll_chart *charts, ll_arena *arena);

#endif
