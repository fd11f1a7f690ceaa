/* What stands behind include/losslab/losslab.h. */
#ifndef LL_API_API_H
#define LL_API_API_H

#include "src/study/study.h"

#include <locale.h>
#include <losslab/losslab.h>

/* Kept as text and read anew at each use, so that it may be incomplete between uses. */
struct losslab_scenario {
    char *path; /* NULL without a file */
    ll_buffer bytes;
    ll_override *sets; /* each one's three texts are one block, which starts at its key */
    int set_count, set_room;
    ll_study study;
    ll_buffer messages;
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

/* Starts a call, by dropping the last one's messages. */
void ll_begin_call(losslab_scenario *scenario);

/* Ends one, adding the error to its messages unless the status is LL_OK. */
losslab_status ll_end_call(losslab_scenario *scenario, ll_status status, const ll_error *error);

#endif
