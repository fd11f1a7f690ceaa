#include "model/fields.h"

#include <assert.h>
#include <string.h>

/* Each list of fields below makes a table, and also a value with a zero for every field. So a
 * structure with a field that its list lacks does not compile. */
#pragma GCC diagnostic error "-Wmissing-field-initializers"
#pragma GCC diagnostic ignored "-Wpedantic" /* for {} */

// clang-format off
#define ENTRY(owner, field, type_, ...) \
    {.key = #field, .type = LL_MEMBER_##type_, .offset = offsetof(owner, field), __VA_ARGS__},
#define ARRAY_ENTRY(owner, key_, field, count, type_, ...) \
    {.key = (key_), .type = LL_MEMBER_##type_, .offset = offsetof(owner, field), \
     .count_offset = offsetof(owner, count), __VA_ARGS__},
#define NO_ENTRY(type)

#define ZERO(owner, field, type, ...) ZERO_##type,
#define ZERO_WHOLE 0
#define ZERO_LINK 0
#define ZERO_FLAG 0
#define ZERO_REAL 0
#define ZERO_TEXT 0
#define ZERO_PART {}
#define ARRAY_ZERO(...) 0,
#define OTHER_ZERO(type) ZERO_##type,

/* In the lists, F is a field and A an array. O marks a field that the table leaves out:
 * a count, or one that follows from the rest. */
#define SHAPE(name, type, FIELDS) \
    __attribute__((unused)) static const type name##_is_complete = {FIELDS(type, ZERO, ARRAY_ZERO, OTHER_ZERO)}; \
    static const ll_member name##_members[] = {FIELDS(type, ENTRY, ARRAY_ENTRY, NO_ENTRY){0}}; \
    const ll_shape ll_##name##_shape = {sizeof(type), name##_members}

#define CLASSIC .role = LL_ROLE_CLASSIC
#define LABEL .role = LL_ROLE_LABEL
#define FEATURE(name) .role = LL_ROLE_MECHANICS, .feature = LL_##name
#define DETAIL .role = LL_ROLE_MECHANICS /* of a feature that another field turns on */
// NOLINTNEXTLINE(bugprone-macro-parentheses): a designator cannot stand in parentheses
#define OF(name) .shape = &ll_##name##_shape
#define WORDS(...) .words = (const char *const[]){__VA_ARGS__}

#define LINK(T, F, A, O) F(T, name, TEXT, CLASSIC) F(T, capacity, WHOLE, CLASSIC) F(T, limit, WHOLE, CLASSIC) \
    F(T, from, TEXT, LABEL) F(T, to, TEXT, LABEL)
SHAPE(link, ll_link, LINK);

#define HOP(T, F, A, O) F(T, link, LINK, CLASSIC) F(T, bandwidth, WHOLE, CLASSIC)
SHAPE(hop, ll_hop, HOP);

#define ROUTE(T, F, A, O) \
    A(T, "route", hops, hop_count, LIST, CLASSIC, OF(hop)) O(WHOLE) \
    F(T, reservation, WHOLE, CLASSIC)
SHAPE(route, ll_route, ROUTE);

#define MODE(T, F, A, O) F(T, bandwidth, WHOLE, CLASSIC) F(T, holding, REAL, CLASSIC) F(T, above, WHOLE, CLASSIC)
SHAPE(mode, ll_mode, MODE);

#define DISTRIBUTION(T, F, A, O) \
    F(T, kind, WHOLE, CLASSIC) F(T, cv, REAL, CLASSIC) \
    A(T, "samples", samples, sample_count, SAMPLES, CLASSIC) O(WHOLE)
SHAPE(distribution, ll_distribution, DISTRIBUTION);

#define BATCH(T, F, A, O) \
    F(T, kind, WHOLE, FEATURE(BATCHES), WORDS("none", "fixed", "geometric", "list")) \
    F(T, mean, REAL, DETAIL) \
    A(T, "probabilities", probabilities, largest, REALS, DETAIL) O(WHOLE) \
    F(T, blocking, WHOLE, FEATURE(COMPLETE_BATCHES), WORDS("partial", "complete"))
SHAPE(batch, ll_batch, BATCH);

#define REDIAL(T, F, A, O) F(T, probability, REAL, FEATURE(REDIALS)) F(T, delay, REAL, DETAIL)
SHAPE(redial, ll_redial, REDIAL);

#define CLASS(T, F, A, O) \
    F(T, name, TEXT, CLASSIC) F(T, kind, WHOLE, CLASSIC) F(T, sources, WHOLE, CLASSIC) \
    F(T, rate, REAL, CLASSIC) F(T, policy, WHOLE, CLASSIC) \
    A(T, "modes", modes, mode_count, LIST, CLASSIC, OF(mode)) O(WHOLE) \
    F(T, route, PART, CLASSIC, OF(route)) \
    F(T, distribution, PART, CLASSIC, OF(distribution)) \
    F(T, idle_distribution, PART, CLASSIC, OF(distribution)) \
    F(T, target, REAL, LABEL) \
    F(T, max_calls, WHOLE, FEATURE(CALL_LIMITS)) \
    F(T, admit, TEXT, FEATURE(ADMIT_RULES)) \
    F(T, batch, PART, DETAIL, OF(batch)) \
    F(T, peakedness, REAL, FEATURE(PASCAL), .neutral = 1) \
    F(T, redial, PART, DETAIL, OF(redial)) \
    A(T, "alternatives", alternatives, alternative_count, LIST, FEATURE(ALTERNATIVES), OF(route)) O(WHOLE) \
    F(T, routing, WHOLE, FEATURE(ROUTE_CHOICE), WORDS("in-order", "random", "most-free", "least-free")) \
    F(T, carried_load, REAL, FEATURE(CARRIED_LOAD)) \
    F(T, group, TEXT, LABEL) \
    F(T, own_bandwidth, WHOLE, LABEL)
SHAPE(class, ll_class, CLASS);

#define STATION(T, F, A, O) F(T, name, TEXT, CLASSIC) F(T, kind, WHOLE, CLASSIC) F(T, servers, WHOLE, CLASSIC)
SHAPE(station, ll_station, STATION);

#define BRANCH(T, F, A, O) F(T, to, WHOLE, CLASSIC) F(T, probability, REAL, CLASSIC)
SHAPE(branch, ll_branch, BRANCH);

#define STEP(T, F, A, O) \
    F(T, name, TEXT, CLASSIC) F(T, chain, WHOLE, CLASSIC) F(T, station, WHOLE, CLASSIC) \
    F(T, route, PART, CLASSIC, OF(route)) F(T, holding, REAL, CLASSIC) \
    F(T, distribution, PART, CLASSIC, OF(distribution)) \
    A(T, "next", next, next_count, LIST, CLASSIC, OF(branch)) O(WHOLE) \
    F(T, visits, REAL, CLASSIC)
SHAPE(step, ll_step, STEP);

#define CHAIN(T, F, A, O) \
    F(T, name, TEXT, CLASSIC) F(T, population, WHOLE, CLASSIC) F(T, rate, REAL, CLASSIC) \
    F(T, first_step, WHOLE, CLASSIC) F(T, step_count, WHOLE, CLASSIC)
SHAPE(chain, ll_customer_chain, CHAIN);

#define PARAMETER(T, F, A, O) F(T, name, TEXT, DETAIL) F(T, value, REAL, DETAIL)
SHAPE(parameter, ll_parameter, PARAMETER);


#define SYSTEM(T, F, A, O) \
    A(T, "links", links, link_count, LIST, CLASSIC, OF(link)) \
    A(T, "classes", classes, class_count, LIST, CLASSIC, OF(class)) \
    A(T, "stations", stations, station_count, LIST, CLASSIC, OF(station)) \
    A(T, "chains", chains, chain_count, LIST, CLASSIC, OF(chain)) \
    A(T, "steps", steps, step_count, LIST, CLASSIC, OF(step)) \
    O(WHOLE) O(WHOLE) O(WHOLE) O(WHOLE) O(WHOLE) \
    A(T, "parameters", parameters, parameter_count, LIST, DETAIL, OF(parameter)) O(WHOLE) \
    F(T, spectrum, WHOLE, FEATURE(SPECTRUM), WORDS("none", "first-fit", "best-fit", "random-fit")) \
    F(T, is_link_group, FLAG, LABEL) \
    O(TEXT) O(WHOLE) O(PART) O(PART)
SHAPE(system, ll_system, SYSTEM);
// clang-format on

size_t ll_member_count(const ll_member *member, const void *owner)
{
    const void *count = (const char *)owner + member->count_offset;
    if (member->type == LL_MEMBER_SAMPLES)
        return *(const size_t *)count;
    const bool is_array = member->type == LL_MEMBER_LIST || member->type == LL_MEMBER_REALS;
    return is_array ? (size_t) * (const int *)count : 1;
}

const void *ll_member_entry(const ll_member *member, const void *owner, size_t index)
{
    assert(member->type >= LL_MEMBER_TEXT && index < ll_member_count(member, owner));
    const char *first = ll_member_place(member, owner);
    if (member->type == LL_MEMBER_PART)
        return first;
    memcpy((void *)&first, ll_member_place(member, owner), sizeof first);
    return index ? first + index * (member->shape ? member->shape->size : sizeof(double)) : first;
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as the structures nest
double ll_member_number(const ll_member *member, const void *owner)
{
    const void *place = ll_member_place(member, owner);
    switch (member->type) {
    case LL_MEMBER_WHOLE:
    case LL_MEMBER_LINK:
        return *(const int *)place;
    case LL_MEMBER_FLAG:
        return *(const bool *)place;
    case LL_MEMBER_REAL:
        return *(const double *)place;
    case LL_MEMBER_TEXT:
        return ll_member_entry(member, owner, 0) != NULL;
    case LL_MEMBER_PART:
        for (const ll_member *inner = member->shape->members; inner->key; inner++)
            if (ll_member_number(inner, place) != 0)
                return 1;
        return 0;
    default:
        return (double)ll_member_count(member, owner);
    }
}
