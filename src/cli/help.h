/* What --help prints. */
#ifndef LL_CLI_HELP_H
#define LL_CLI_HELP_H

#include "src/cli/cli.h"

/* The whole program's. The list ends with NULL. */
void cli_print_overview(FILE *out, const cli_command *const *commands);

void cli_print_help(FILE *out, const cli_command *command);

#endif
