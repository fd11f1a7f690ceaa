/* Advice that can be followed. Each option is named only after asking the engine, the method or the
 * exact chain behind it whether it accepts the system. */
#ifndef LL_STUDY_ADVICE_H
#define LL_STUDY_ADVICE_H

#include "analytic/method.h"

/* The ways to an answer, as bits. */
enum {
    LL_BY_EVENTS = 1,    /* --engine events */
    LL_BY_VECTOR = 2,    /* --engine markov */
    LL_BY_SPLITTING = 4, /* --engine splitting */
    LL_BY_CHAIN = 8,     /* --exact */
    LL_BY_ENGINES = LL_BY_EVENTS | LL_BY_VECTOR | LL_BY_SPLITTING
};
typedef unsigned ll_ways;

/* Those of the candidates that accept the system. Asking the exact chain counts its states. */
ll_ways ll_ways_for(const ll_system *system, ll_ways candidates);

/* As "--engine markov, --engine splitting or --exact". Empty for none. */
ll_message ll_name_ways(ll_ways ways);

/* As "--method recursion or --method refined": those that accept the system, but for `tried`,
 * which may be NULL. Empty for none. */
ll_message ll_name_methods_for(const ll_system *system, const ll_method *tried);

/* Appends "use OPTIONS" to the error's advice, or ", or use OPTIONS" after advice that it has.
 * Does nothing if the options are empty. */
void ll_advise_using(ll_error *error, const char *options);

#endif
