/* Where the results of `run` and `solve` go: standard output, warnings, and a folder. */
#ifndef LL_CLI_OUTPUT_H
#define LL_CLI_OUTPUT_H

#include "src/cli/cli.h"
#include "src/store/folder.h"

/* The folder of the call's file with this place, and who claims it. Needs --out. */
ll_status cli_claim_folder(const cli_call *call, int file, const ll_scenario *scenario,
                           ll_arena *arena, ll_claim *claim, ll_error *error);

ll_status cli_write_folder(const cli_call *call, int file, const char *folder,
                           const ll_results *results, ll_error *error);

/* Prints the results of the call's file with this place. */
ll_status cli_print_results(const cli_call *call, int file, const ll_results *results,
                            ll_error *error);

/* Repeats on standard error what a reader of CSV or JSON could miss. */
void cli_print_warnings(const ll_results *results);

#endif
