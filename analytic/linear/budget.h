/* What a solver may spend. */
#ifndef LL_ANALYTIC_LINEAR_BUDGET_H
#define LL_ANALYTIC_LINEAR_BUDGET_H

#include "analytic/common.h"

typedef struct {
    double bytes;
    const atomic_bool *stop; /* or NULL */
    _Atomic double *done;    /* or NULL: see ll_report_progress() */
} ll_budget;

/* Inner functions return LL_STOPPED and LL_NO_MEMORY without a message. This adds it. */
static inline ll_status ll_explain(ll_status status, ll_error *error)
{
    if (status == LL_STOPPED)
        return ll_stopped(error);
    return status == LL_NO_MEMORY ? ll_no_memory(error) : status;
}

#endif
