/* What losslab_ask() gives, and the commands that fill it. */
#ifndef LL_API_ANSWER_H
#define LL_API_ANSWER_H

#include "src/api/work.h"
#include "src/delivery/folders.h"
#include "src/report/report.h"

enum { LL_PUBLIC_FORMATS = LOSSLAB_LATEX + 1 };

typedef struct {
    const char *name, *text;
} ll_answer_label;

/* Each command uses one of the results, the scoring, the sizing and the outline. */
struct losslab_answer {
    ll_options options; /* whose arena holds the answer's other small parts too */
    ll_scenario scenario;
    ll_results results;
    ll_report report;
    ll_scoring scoring;
    ll_sizing sizing;
    ll_buffer outline;

    const void *content; /* for the lister and the writers */
    ll_lister *list;
    ll_writer *writers[LL_PUBLIC_FORMATS]; /* NULL where the command lacks the format */
    ll_cells cells;
    ll_buffer labels; /* an array of ll_answer_label */
};

/* Given the answer's options and scenario, it does the work and sets what stands for the content.
 */
typedef ll_status ll_answerer(ll_work_call *call, losslab_answer *answer);
ll_answerer ll_answer_study, ll_answer_score, ll_answer_size, ll_answer_check;

/* Fills in the cells and the labels, from the content. */
ll_status ll_finish_answer(losslab_answer *answer, ll_error *error);

/* The scenario's approximations, as a score takes them. They may be called during this call alone.
 */
ll_user_functions ll_functions_of(ll_work_call *call, ll_arena *arena);

#endif
