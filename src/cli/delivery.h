/* What `score` and `size` share: their numeric options, and where their answers go. */
#ifndef LL_CLI_DELIVERY_H
#define LL_CLI_DELIVERY_H

#include "src/cli/cli.h"
#include "src/figures/chart.h"
#include "src/store/stamp.h"

/* An option's number, from `least` to `most`. `value` keeps its default if it was not given. */
ll_status cli_number(const cli_call *call, const char *name, double least, double most,
                     bool is_whole, double *value, ll_error *error);

/* Stamps the scenario and the values of these options (the list ends with NULL), and checks that
 * the answer can be delivered. The caller sets the folder's stems. Returns the exit code. */
int cli_prepare_delivery(const cli_call *call, const ll_scenario *scenario,
                         const char *const *question, ll_stamped_folder *folder);

/* Writes to --out and to standard output, then prints each line of the warnings to standard error
 * and frees them. Returns the exit code. */
int cli_deliver(const cli_call *call, const ll_stamped_folder *folder, ll_writer *table,
                const ll_stamped_files *files, ll_buffer *warnings);

typedef struct {
    const ll_scenario *scenario;
    const ll_chart *charts;
    int count; /* may be 0 */
} cli_charts;

/* The same, and with --out also STEM.html and a figure for each chart that has values. */
int cli_deliver_with_page(const cli_call *call, const ll_stamped_folder *folder, ll_writer *table,
                          const ll_stamped_files *files, ll_buffer *warnings,
                          const cli_charts *charts);

#endif
