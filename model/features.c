#include "model/features.h"

#include "model/fields.h"

#include <assert.h>

#define DESCRIPTION(name, words, advice) {words, advice},
static const struct {
    const char *words, *advice;
} descriptions[LL_FEATURE_COUNT] = {LL_EACH_FEATURE(DESCRIPTION)};

static ll_features classic_features(const ll_system *system)
{
    return (system->chain_count || system->station_count ? LL_CUSTOMER_CHAINS : 0) |
           (system->link_count > 1 ? LL_SEVERAL_LINKS : 0) |
           (ll_non_exponential_subject(system) ? LL_GENERAL_TIMES : 0) |
           (ll_compresses(system) ? LL_COMPRESSION : 0) |
           (ll_has_policy(system, LL_RETRIES) ? LL_RETRY_MODES : 0) |
           (ll_has_policy(system, LL_THRESHOLDS) ? LL_THRESHOLD_MODES : 0) |
           (ll_has_reservation(system) ? LL_RESERVATION : 0) |
           (ll_has_finite_sources(system) ? LL_FINITE_SOURCES : 0);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the structures nest
static ll_features features_in(const ll_shape *shape, const void *owner)
{
    ll_features features = 0;
    for (const ll_member *member = shape->members; member->key; member++) {
        if (member->feature && ll_member_number(member, owner) > member->neutral)
            features |= member->feature;
        for (size_t i = 0; member->shape && i < ll_member_count(member, owner); i++)
            features |= features_in(member->shape, ll_member_entry(member, owner, i));
    }
    return features;
}

ll_features ll_features_of(const ll_system *system)
{
    return classic_features(system) | features_in(&ll_system_shape, system);
}

bool ll_has_only(const ll_system *system, ll_features known)
{
    return !(ll_features_of(system) & ~known);
}

static int first_of(ll_features features)
{
    assert(features && !(features >> LL_FEATURE_COUNT));
    return __builtin_ctz(features);
}

const char *ll_feature_words(ll_features features)
{
    return descriptions[first_of(features)].words;
}

ll_status ll_check_features(const ll_system *system, ll_features supported, const char *kind,
                            const char *name, ll_error *error)
{
    const ll_features unknown = ll_features_of(system) & ~supported;
    if (!unknown)
        return LL_OK;
    return ll_fail_advising(
        error, LL_NOT_APPLICABLE,
        ll_say("the %s %s does not cover %s", name, kind, ll_feature_words(unknown)),
        ll_say("%s", descriptions[first_of(unknown)].advice));
}
