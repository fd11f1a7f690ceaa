/* The admission rule, in one place. `stream` is s, the units that stream calls hold, and
 * `flexible` is e, the uncompressed units of elastic and adaptive calls; j = s + e. */
#ifndef LL_MODEL_ADMISSION_H
#define LL_MODEL_ADMISSION_H

#include "model/system.h"

#include <stdint.h>

enum { LL_LOST = -1 };

/* s T + e C <= (T - t) C, with the new call counted in s or e. */
static inline bool ll_fits(const ll_link *link, int64_t stream, int64_t flexible, int reservation)
{
    return stream * link->limit + flexible * link->capacity <=
           (int64_t)(link->limit - reservation) * link->capacity;
}

/* The mode that an arrival is given in a one-link system, or LL_LOST. */
int ll_admit(const ll_link *link, const ll_class *class, int stream, int flexible);

/* Whether a call fits on every hop, given the units in use on each link. */
static inline bool ll_route_fits(const ll_link *links, const ll_route *route, const int *occupancy)
{
    for (int h = 0; h < route->hop_count; h++) {
        const ll_hop *hop = &route->hops[h];
        if (occupancy[hop->link] + hop->bandwidth > links[hop->link].capacity - route->reservation)
            return false;
    }
    return true;
}

/* r = min(1, (C - s) / e): the share of their bandwidth that flexible calls get, and the speed
 * of elastic ones. */
static inline double ll_compression(const ll_link *link, int stream, int flexible)
{
    return stream + flexible > link->capacity ? (double)(link->capacity - stream) / flexible : 1;
}

#endif
