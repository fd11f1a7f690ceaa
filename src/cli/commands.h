/* The program as a whole. It knows the commands; they do not know it. */
#ifndef LL_CLI_COMMANDS_H
#define LL_CLI_COMMANDS_H

#include "src/cli/cli.h"

/* Ends with NULL. */
extern const cli_command *const cli_commands[];

/* Returns the exit code. `remote` may be NULL. */
int cli_main(int argc, char **argv, const ll_remote_workers *remote);

#endif
