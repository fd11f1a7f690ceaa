/* The figures and the page that --out writes. */
#ifndef LL_CLI_PAGE_H
#define LL_CLI_PAGE_H

#include "src/cli/cli.h"
#include "src/report/html.h"
#include "src/store/stamp.h"

#define CLI_PAGE_NAME "report.html"

/* Reads the value of --figures, or NULL, as the formats of ll_draw_figures(). */
ll_status cli_figure_formats(const char *value, unsigned *formats, ll_error *error);

/* For the call's file with this place. */
ll_status cli_write_page(const cli_call *call, int file, const char *folder,
                         const ll_results *results, ll_error *error);

/* STEM.html and a figure for each chart, for `score` or `size`. It fills in the page's frame. */
ll_status cli_write_answer_page(const cli_call *call, const ll_stamped_folder *folder,
                                ll_answer_page page, const ll_chart *charts, int chart_count,
                                ll_error *error);

#endif
