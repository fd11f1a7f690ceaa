/* Where the results of `run` and `solve` go: standard output, warnings, and a folder. */
#ifndef LL_CLI_OUTPUT_H
#define LL_CLI_OUTPUT_H

#include "src/cli/cli.h"
#include "src/delivery/folders.h"

/* ll_claim_results() for the call's file with this place. Needs --out. */
ll_status cli_claim_folder(const cli_call *call, int file, const ll_scenario *scenario,
                           ll_arena *arena, ll_claim *claim, ll_error *error);

/* Prints the results of the call's file with this place. */
ll_status cli_print_results(const cli_call *call, int file, const ll_results *results,
                            ll_error *error);

#endif
