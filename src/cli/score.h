/* The search of `losslab score`. */
#ifndef LL_CLI_SCORE_H
#define LL_CLI_SCORE_H

#include "src/cli/delivery.h"
#include "src/score/writers.h"

/* Returns the exit code. */
int cli_search(const cli_call *call, const ll_scenario *scenario, const ll_score_plan *given);

#endif
