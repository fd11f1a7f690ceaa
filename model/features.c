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
static bool may_have_features(const ll_shape *shape)
{
    for (const ll_member *member = shape->members; member->key; member++)
        if (member->feature || (member->shape && may_have_features(member->shape)))
            return true;
    return false;
}

/* Most members are plain numbers, and reading those here saves a call for every class. */
static bool is_on_in_any(const ll_member *member, const char *first, size_t stride, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const void *owner = first + i * stride, *place = ll_member_place(member, owner);
        const double value = member->type == LL_MEMBER_WHOLE  ? *(const int *)place
                             : member->type == LL_MEMBER_REAL ? *(const double *)place
                                                              : ll_member_number(member, owner);
        if (value > member->neutral)
            return true;
    }
    return false;
}

/* Of `count` owners that lie `stride` bytes apart. It goes member by member, so that the many that
 * bring no feature cost nothing in a list of thousands of classes. */
// NOLINTNEXTLINE(misc-no-recursion): likewise
static ll_features features_in(const ll_shape *shape, const char *first, size_t stride,
                               size_t count)
{
    ll_features features = 0;
    for (const ll_member *member = shape->members; member->key; member++) {
        if (member->feature & ~features && is_on_in_any(member, first, stride, count))
            features |= member->feature;
        if (!member->shape || !may_have_features(member->shape))
            continue;
        if (member->type == LL_MEMBER_PART)
            features |= features_in(member->shape, ll_member_place(member, first), stride, count);
        for (size_t i = 0; member->type == LL_MEMBER_LIST && i < count; i++) {
            const size_t entries = ll_member_count(member, first + i * stride);
            if (entries > 0)
                features |=
                    features_in(member->shape, ll_member_entry(member, first + i * stride, 0),
                                member->shape->size, entries);
        }
    }
    return features;
}

ll_features ll_features_of(const ll_system *system)
{
    return classic_features(system) | features_in(&ll_system_shape, (const char *)system, 0, 1);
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
