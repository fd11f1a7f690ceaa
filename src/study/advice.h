/* Advice that can be followed. Each option is named only after asking the engine, the method or the
 * exact chain behind it whether it accepts the system. */
#ifndef LL_STUDY_ADVICE_H
#define LL_STUDY_ADVICE_H

#include "analytic/method.h"
#include "src/config/scenario.h"

/* The ways to an answer, as bits, in the order in which advice names them. */
enum {
    LL_BY_PRECISION = 1 << 0, /* --precision */
    LL_BY_EVENTS = 1 << 1,    /* --engine events */
    LL_BY_VECTOR = 1 << 2,    /* --engine markov */
    LL_BY_SPLITTING = 1 << 3, /* --engine splitting */
    LL_BY_AUTO = 1 << 4,      /* --engine auto */
    LL_BY_CHAIN = 1 << 5,     /* --exact */
    LL_BY_FORMULA = 1 << 6,   /* `losslab solve`, by the default formula */
    LL_BY_RUN = 1 << 7,       /* `losslab run`, as the scenario sets it up */
    LL_BY_ENGINES = LL_BY_EVENTS | LL_BY_VECTOR | LL_BY_SPLITTING
};
typedef unsigned ll_ways;

static inline ll_ways ll_way_of(ll_engine_choice engine)
{
    return (ll_ways)LL_BY_EVENTS << engine;
}

/* Keeps the ways that accept the system, among the engines, the chain and the formula. Asking the
 * chain counts its states. Fails only when out of memory. */
ll_status ll_keep_accepting(const ll_system *system, ll_ways *ways, ll_error *error);

/* The same for an error's advice, which may do without a way that there was no memory to ask. */
ll_ways ll_ways_for(const ll_system *system, ll_ways candidates);

/* As "--engine markov, --engine splitting or --exact". Empty for none. */
ll_message ll_name_ways(ll_ways ways);

/* As "--method recursion or --method refined": those that accept the system, but for `tried`,
 * which may be NULL. Empty for none. */
ll_message ll_name_methods_for(const ll_system *system, const ll_method *tried);

/* Appends one more choice to the error's advice, after ", or" if it has some. */
void ll_advise(ll_error *error, const char *choice);

/* The same with "use OPTIONS". Does nothing if the options are empty. */
void ll_advise_using(ll_error *error, const char *options);

#endif
