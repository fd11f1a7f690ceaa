/* A description of every field of a system. The features, the fingerprint, the JSON scenario and
 * the MPI wire all walk it, so that none of them can miss a field. */
#ifndef LL_MODEL_FIELDS_H
#define LL_MODEL_FIELDS_H

#include "model/features.h"

#include <stddef.h>

typedef enum {
    LL_MEMBER_WHOLE, /* an int or an enum */
    LL_MEMBER_LINK,  /* a link's index */
    LL_MEMBER_FLAG,
    LL_MEMBER_REAL,
    LL_MEMBER_TEXT,    /* may be NULL */
    LL_MEMBER_REALS,   /* an array, with an int count */
    LL_MEMBER_SAMPLES, /* an array of reals that owners may share, with a size_t count */
    LL_MEMBER_PART,    /* a structure */
    LL_MEMBER_LIST     /* an array of structures, with an int count */
} ll_member_type;

typedef enum {
    LL_ROLE_CLASSIC,   /* stored formats spell it out by hand; no field joins these */
    LL_ROLE_MECHANICS, /* changes what happens to calls; 0 must mean that it changes nothing */
    LL_ROLE_LABEL      /* changes only how results are reported */
} ll_member_role;

typedef struct {
    const char *key; /* in scenarios and JSON; NULL ends a shape's members */
    ll_member_type type;
    ll_member_role role;
    size_t offset, count_offset;
    const struct ll_shape *shape; /* of a part, or of a list's entries */
    const char *const *words;     /* an enum's */
    ll_features feature;          /* which the system has if this member is above `neutral` */
    double neutral;
} ll_member;

typedef struct ll_shape {
    size_t size;
    const ll_member *members;
} ll_shape;

extern const ll_shape ll_system_shape, ll_link_shape, ll_hop_shape, ll_route_shape, ll_mode_shape,
    ll_distribution_shape, ll_batch_shape, ll_redial_shape, ll_class_shape, ll_station_shape,
    ll_branch_shape, ll_step_shape, ll_chain_shape, ll_parameter_shape;

static inline const void *ll_member_place(const ll_member *member, const void *owner)
{
    return (const char *)owner + member->offset;
}

/* The entries of an array; 1 for anything else. */
size_t ll_member_count(const ll_member *member, const void *owner);

/* A text, a part, or an entry of an array. */
const void *ll_member_entry(const ll_member *member, const void *owner, size_t index);

/* A number's value, an array's count, 1 for a text or a part that holds anything, and else 0. */
double ll_member_number(const ll_member *member, const void *owner);

#endif
