/* Callers who redial with probability 1 never give up, so the system must carry all their calls.
 * If it cannot, those who wait pile up for ever. Any lower probability has a steady state. */
#ifndef LL_MODEL_REDIALS_H
#define LL_MODEL_REDIALS_H

#include "model/system.h"

static inline bool ll_never_gives_up(const ll_class *class)
{
    return class->redial.probability == 1 && class->rate > 0;
}

/* LL_NOT_APPLICABLE where such callers ask for more than the links or max_calls could ever give.
 * Passing is no proof of a steady state: a rule, or other traffic, may still keep them out. */
ll_status ll_check_redials(const ll_system *system, ll_error *error);

#endif
