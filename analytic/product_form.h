/* Which systems have a product form. */
#ifndef LL_ANALYTIC_PRODUCT_FORM_H
#define LL_ANALYTIC_PRODUCT_FORM_H

#include "model/features.h"

/* The features that can keep a product form, and those of them that also keep it insensitive. */
enum {
    LL_INSENSITIVE_FEATURES = LL_CLASSIC_FEATURES | LL_CALL_LIMITS | LL_PASCAL,
    LL_PRODUCT_FORM_FEATURES = LL_INSENSITIVE_FEATURES | LL_BATCHES
};

/* Whether the stationary distribution is an insensitive product form. It then depends on holding
 * and idle times through their means alone, so an answer that is exact for exponential times is
 * exact. Otherwise `obstacle`, unless it is NULL, names what breaks it. Traffic that is never
 * carried is ignored. */
bool ll_has_product_form(const ll_system *system, ll_message *obstacle);

/* The same, but the form need hold only if the classes' times are exponential. That lets in batches
 * with partial blocking, which are not insensitive. */
bool ll_has_exponential_product_form(const ll_system *system, ll_message *obstacle);

/* The part of that which concerns the stations. `obstacle` must not be NULL. */
bool ll_queues_are_separable(const ll_system *system, ll_message *obstacle);

bool ll_route_fits_alone(const ll_system *system, const ll_route *route);

/* Whether any call is ever in progress: there is traffic, and room for it in an empty system. */
bool ll_class_is_carried(const ll_system *system, const ll_class *class);
bool ll_step_is_carried(const ll_system *system, const ll_step *step);

bool ll_carries_kind(const ll_system *system, ll_kind kind);

/* Whether the limit exceeds the capacity and stream calls share the link with flexible ones, so
 * that admission depends on more than the occupancy. */
bool ll_mixes_stream_with_compression(const ll_system *system);

#endif
