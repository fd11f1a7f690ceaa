/* The figures and report.html that --out writes. */
#ifndef LL_CLI_PAGE_H
#define LL_CLI_PAGE_H

#include "src/cli/cli.h"

#define CLI_PAGE_NAME "report.html"

/* Reads the value of --figures, or NULL, as the formats of ll_draw_figures(). */
ll_status cli_figure_formats(const char *value, unsigned *formats, ll_error *error);

/* For the call's file with this place. */
ll_status cli_write_page(const cli_call *call, int file, const char *folder,
                         const ll_results *results, ll_error *error);

#endif
