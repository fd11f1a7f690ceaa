/* All that `losslab size` does, from its options to its answer. Nothing here prints or exits. */
#ifndef LL_SIZE_SIZING_H
#define LL_SIZE_SIZING_H

#include "src/options/options.h"
#include "src/report/cells.h"
#include "src/size/answer.h"

typedef struct {
    const ll_scenario *scenario;
    const ll_options *options;
    ll_stamp stamp;
    ll_size_question question;
    ll_size_answer *answers; /* one for each point */
    int point_count;
} ll_sizing;

/* Checks the options, quickly. They and the scenario must outlive the sizing. Free it whatever the
 * status. */
ll_status ll_prepare_sizing(ll_sizing *sizing, const ll_options *options,
                            const ll_scenario *scenario, ll_error *error);

/* Checks every point before it sizes any. */
ll_status ll_run_sizing(ll_sizing *sizing, ll_observer observer, ll_error *error);

/* The content is an ll_sizing that has run. */
ll_writer ll_write_sizing_table, ll_write_sizing_csv, ll_write_sizing_json;
ll_lister ll_list_sizing;

/* Appends lines on what a reader could miss who has only what this writer gives. */
void ll_list_sizing_warnings(const ll_sizing *sizing, ll_writer *writer, ll_buffer *lines);

void ll_sizing_free(ll_sizing *sizing);

#endif
