/* What the two forms of `losslab score` share. */
#ifndef LL_CLI_SCORE_H
#define LL_CLI_SCORE_H

#include "src/cli/delivery.h"
#include "src/score/writers.h"

typedef struct {
    ll_score_plan plan;
    unsigned measures; /* a bit for each --measure */
} cli_scoring;

/* Returns the exit code. */
int cli_search(const cli_call *call, const ll_scenario *scenario, const cli_scoring *scoring);

#endif
