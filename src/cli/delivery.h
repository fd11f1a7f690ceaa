/* What `score` and `size` share: where their answers go. */
#ifndef LL_CLI_DELIVERY_H
#define LL_CLI_DELIVERY_H

#include "src/cli/cli.h"
#include "src/figures/chart.h"
#include "src/store/stamp.h"

typedef struct {
    const ll_scenario *scenario;
    ll_stamped_folder folder;
    ll_writer *table;
    ll_stamped_files files;
    ll_buffer warnings, page_warnings; /* lines for standard error, and for STEM.html */
    const ll_chart *charts;
    int chart_count;
} cli_delivery;

/* Sets the folder's path from --out, and checks that the answer can be written there. The caller
 * has set its stems and its stamp. Returns the exit code. */
int cli_prepare_delivery(const cli_call *call, cli_delivery *delivery);

/* The one of the delivery's writers that --format asks for. */
ll_writer *cli_chosen_writer(const cli_call *call, const cli_delivery *delivery);

/* Writes the files, the figures and STEM.html to --out, and the answer to standard output. Then
 * prints the warnings and frees them. Returns the exit code. */
int cli_deliver(const cli_call *call, cli_delivery *delivery);

#endif
