/* One public call that does work: what it tells the caller meanwhile, and how it ends. */
#ifndef LL_API_WORK_H
#define LL_API_WORK_H

#include "src/api/api.h"

typedef struct {
    losslab_scenario *scenario;
    locale_t callers;
    const char *file; /* that notices and the error are about; may be NULL */
    ll_error error;
    double done, next_report; /* a share of the work, and a time in seconds */
    bool is_cancelled, has_gaps;
} ll_work_call;

/* Drops the last call's messages, and enters the C locale. False when out of memory. End the work
 * in either case. */
bool ll_begin_work(ll_work_call *call, losslab_scenario *scenario);

/* Adds the call's error to the messages, unless the status is LL_OK. */
losslab_status ll_end_work(ll_work_call *call, ll_status status);

ll_observer ll_observer_of(ll_work_call *call);

/* Reads the scenario, with these overrides after its own. Free it whatever the status. */
ll_status ll_read_called_scenario(ll_work_call *call, const ll_override *overrides, int count,
                                  ll_scenario *read);

/* Hands on the diagnostics, and frees them. Their errors replace the call's. Returns the status
 * that the work then has. */
ll_status ll_pass_diagnostics(ll_work_call *call, ll_diagnostics *diagnostics, ll_status status);

/* Hands on each line as a warning, and frees them. */
ll_status ll_pass_warnings(ll_work_call *call, ll_buffer *lines);

/* Reports a failure that leaves the answer worth having, unless it is empty. `file` may be NULL. */
void ll_report_gap(ll_work_call *call, const char *file, const ll_error *failure);

#endif
