/* What `score` and `size` share: printing their answers. */
#ifndef LL_CLI_DELIVERY_H
#define LL_CLI_DELIVERY_H

#include "src/cli/cli.h"
#include "src/delivery/folders.h"

typedef struct {
    ll_writer *write; /* the one that --format asks for */
    const void *content;
    ll_buffer warnings; /* lines */
    ll_status saved;    /* how writing to --out went */
    ll_error folder_error;
} cli_delivery;

/* Prints the answer, its warnings and any failure to save it. Frees the warnings, and returns the
 * exit code. */
int cli_deliver(const cli_call *call, cli_delivery *delivery);

#endif
