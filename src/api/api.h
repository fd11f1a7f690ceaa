/* What stands behind include/losslab/losslab.h. */
#ifndef LL_API_API_H
#define LL_API_API_H

#include "src/store/files.h"
#include "src/study/study.h"

#include <locale.h>
#include <losslab/losslab.h>

typedef struct {
    char *name;
    losslab_approximation *function;
    void *context;
} ll_entered_function;

/* Kept as text and read anew at each use, so that it may be incomplete between uses. */
struct losslab_scenario {
    char *path; /* NULL without a file */
    ll_buffer bytes;
    ll_override *sets; /* each one's three texts are one block, which starts at its key */
    int set_count, set_room;
    ll_study study;
    ll_buffer messages;
    losslab_progress *progress;
    losslab_listener *listener;
    void *progress_context, *listener_context;
    ll_entered_function *functions;
    int function_count;
};

struct losslab_results {
    ll_scenario scenario;
    ll_results found;
};

/* Gives this thread the C locale, since numbers are read and written with a point. Returns 0
 * when out of memory, and else what ll_leave_c_locale() needs. */
locale_t ll_enter_c_locale(void);
void ll_leave_c_locale(locale_t callers);

losslab_status ll_public_status(ll_status status);

/* Writes in the C locale, and flushes. A NULL writer is a format that is not offered. */
losslab_status ll_write_for_caller(ll_writer *write, const void *content, FILE *out);

/* Of an ll_report, or NULL. */
ll_writer *ll_results_writer(losslab_format format);

/* Starts a call, by dropping the last one's messages. */
void ll_begin_call(losslab_scenario *scenario);

/* Ends one, adding the error to its messages unless the status is LL_OK. */
losslab_status ll_end_call(losslab_scenario *scenario, ll_status status, const ll_error *error);

#endif
