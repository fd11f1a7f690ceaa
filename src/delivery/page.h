/* The figures and the page that --out writes. */
#ifndef LL_DELIVERY_PAGE_H
#define LL_DELIVERY_PAGE_H

#include "src/options/options.h"
#include "src/report/html.h"
#include "src/store/stamp.h"

#define LL_PAGE_NAME "report.html"

/* What was asked for. A page shows it as a command that repeats the work. */
typedef struct {
    const ll_options *options;
    const char *file;     /* the scenario's, as given; "-" if it came from no file */
    ll_observer observer; /* is told what the user should know of the figures */
} ll_order;

ll_status ll_check_figure_option(const ll_options *options, ll_error *error);

/* LL_PAGE_NAME and the figures of `run` or `solve`. */
ll_status ll_write_page(const ll_order *order, const char *folder, const ll_results *results,
                        ll_error *error);

/* STEM.html and a figure for each chart, for `score` or `size`. It fills in the page's frame. */
ll_status ll_write_answer_page(const ll_order *order, const ll_stamped_folder *folder,
                               ll_answer_page page, const ll_chart *charts, int chart_count,
                               ll_error *error);

#endif
