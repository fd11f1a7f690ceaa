/* What a system makes use of. Every engine, method and shortcut lists the features that it knows,
 * so a new one is refused everywhere until somebody adds it to that list. */
#ifndef LL_MODEL_FEATURES_H
#define LL_MODEL_FEATURES_H

#include "model/system.h"

#include <stdint.h>

/* Each with its words in a refusal, and any advice that goes with it. */
#define LL_EACH_FEATURE(X)                                                                         \
    X(CARRIED_LOAD, "carried_load, which is measured traffic",                                     \
      "`losslab size --for offered` finds the load that gives it")                                 \
    X(SPECTRUM, "a spectrum", "")                                                                  \
    X(ADMIT_RULES, "admit rules", "")                                                              \
    X(ROUTE_CHOICE, "a routing other than in-order", "")                                           \
    X(ALTERNATIVES, "alternatives or a count of links", "")                                        \
    X(REDIALS, "redials", "")                                                                      \
    X(COMPLETE_BATCHES, "batches with complete blocking", "")                                      \
    X(BATCHES, "batches", "")                                                                      \
    X(PASCAL, "Pascal traffic (peakedness)", "")                                                   \
    X(CALL_LIMITS, "limits on calls (max_calls)", "")                                              \
    X(CUSTOMER_CHAINS, "stations or chains", "")                                                   \
    X(SEVERAL_LINKS, "several links", "")                                                          \
    X(GENERAL_TIMES, "times that are not exponential", "")                                         \
    X(COMPRESSION, "compression", "")                                                              \
    X(RETRY_MODES, "retries", "")                                                                  \
    X(THRESHOLD_MODES, "thresholds", "")                                                           \
    X(RESERVATION, "reservation", "")                                                              \
    X(FINITE_SOURCES, "finite sources", "")

#define LL_FEATURE_PLACE(name, words, advice) LL_PLACE_OF_##name,
enum { LL_EACH_FEATURE(LL_FEATURE_PLACE) LL_FEATURE_COUNT };

#define LL_FEATURE_BIT(name, words, advice) LL_##name = 1 << LL_PLACE_OF_##name,
enum {
    LL_EACH_FEATURE(LL_FEATURE_BIT)
    /* The four papers' models. These sets never grow. */
    LL_CLASSIC_LINK_FEATURES =
        LL_COMPRESSION | LL_RETRY_MODES | LL_THRESHOLD_MODES | LL_RESERVATION | LL_FINITE_SOURCES,
    LL_CLASSIC_FEATURES =
        LL_CLASSIC_LINK_FEATURES | LL_CUSTOMER_CHAINS | LL_SEVERAL_LINKS | LL_GENERAL_TIMES
};

typedef uint32_t ll_features;

/* Walks the whole system, so keep it out of inner loops. */
ll_features ll_features_of(const ll_system *system);

/* For a shortcut: whether the system has no feature outside these. */
bool ll_has_only(const ll_system *system, ll_features known);

/* The words of the first feature in a set that is not empty. */
const char *ll_feature_words(ll_features features);

/* The one gate. LL_NOT_APPLICABLE, with "the NAME KIND does not cover FEATURE". */
ll_status ll_check_features(const ll_system *system, ll_features supported, const char *kind,
                            const char *name, ll_error *error);

#endif
