/* With room for every call, a limit of m calls acts as a link of m units that the class has to
 * itself. Any other refusal, and any longer stay, only adds to that link's losses. */
#include "src/size/call_limits.h"

#include "model/limits.h"
#include "src/size/evaluate.h"

#include <math.h>

/* The traffic for which that holds. With redials or complete batches, an early refusal can make
 * room for others; the search for a capacity then finds out for itself. */
enum { LONE_FEATURES = LL_FINITE_SOURCES | LL_BATCHES | LL_PASCAL | LL_GENERAL_TIMES };

/* NaN if no exact formula gives it. */
static ll_status lone_blocking(const ll_class *class, int limit, double *blocking, ll_error *error)
{
    ll_mode mode = {.bandwidth = 1, .holding = ll_shortest_holding(class)};
    ll_link link = {.name = "link", .capacity = limit, .limit = limit};
    ll_hop hop = {.bandwidth = 1};
    ll_class lone = {.name = class->name,
                     .sources = class->sources,
                     .rate = class->rate,
                     .modes = &mode,
                     .mode_count = 1,
                     .route = {.hops = &hop, .hop_count = 1},
                     .distribution = class->distribution,
                     .idle_distribution = class->idle_distribution,
                     .batch = class->batch,
                     .peakedness = class->mode_count == 1 ? class->peakedness : 0,
                     .redial = class->redial};
    ll_system system = {.links = &link, .link_count = 1, .classes = &lone, .class_count = 1};
    *blocking = NAN;
    if (!ll_has_only(&system, LONE_FEATURES) || lone.peakedness != class->peakedness)
        return LL_OK;
    const ll_method *method = NULL;
    ll_solution solution;
    ll_status status = ll_list_rows(&system) && ll_solution_init(&solution, &system, &system.arena)
                           ? ll_default_method(&system, &method, error)
                           : ll_no_memory(error);
    if (status == LL_OK)
        status = ll_method_solve(method, &system, &solution, error);
    if (status == LL_OK && solution.is_exact)
        *blocking = solution.values[ll_row_of(&system, LL_OF_CLASS, 0, LL_CALL_CONGESTION)];
    ll_system_free(&system);
    return ll_is_fatal(status) ? status : LL_OK;
}

static bool forbids(double blocking, double target)
{
    return !isnan(blocking) && !ll_meets_target(blocking, target);
}

/* The least limit that does not forbid the target; 0 if that is not known. */
static ll_status find_least_limit(const ll_class *class, int *least, ll_error *error)
{
    int low = class->max_calls;
    *least = 0;
    while (*least ? *least - low > 1 : low <= LL_MAX_UNITS / 2) {
        const int limit = *least ? low + (*least - low) / 2 : 2 * low;
        double blocking = NAN;
        LL_TRY(lone_blocking(class, limit, &blocking, error));
        if (isnan(blocking)) {
            *least = 0;
            break;
        }
        *(forbids(blocking, class->target) ? &low : least) = limit;
    }
    return LL_OK;
}

ll_status ll_check_call_limits(const ll_trial *trial, ll_error *error)
{
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_class *class = &trial->system.classes[k];
        double blocking = NAN;
        if (class->target > 0 && class->max_calls != LL_NO_CALL_LIMIT &&
            class->max_calls <= LL_MAX_UNITS)
            LL_TRY(lone_blocking(class, class->max_calls, &blocking, error));
        if (!forbids(blocking, class->target))
            continue;
        int least = 0;
        LL_TRY(find_least_limit(class, &least, error));
        return ll_fail_advising(
            error, LL_BAD_INPUT,
            ll_say("no capacity meets the target of %g for %s: its max_calls = %d alone refuses "
                   "%.4g of its calls",
                   class->target, class->name, class->max_calls, blocking),
            least ? ll_say("raise max_calls to at least %d, or loosen the target", least)
                  : ll_say("raise max_calls, or loosen the target"));
    }
    return LL_OK;
}
