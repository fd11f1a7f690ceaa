#include "analytic/product_form.h"

#include "model/admission.h"
#include "model/limits.h"

#include <string.h>

bool ll_route_fits_alone(const ll_system *system, const ll_route *route)
{
    for (int h = 0; h < route->hop_count; h++) {
        const ll_hop *hop = &route->hops[h];
        if (hop->bandwidth > system->links[hop->link].capacity - route->reservation)
            return false;
    }
    return true;
}

bool ll_class_is_carried(const ll_system *system, const ll_class *class)
{
    if (class->rate == 0)
        return false;
    if (!ll_is_one_link(system))
        return ll_route_fits_alone(system, &class->route);
    /* Other classes may take the link past a threshold, so the narrowest mode decides. */
    const int narrowest = class->modes[class->mode_count - 1].bandwidth;
    const int stream = class->kind == LL_STREAM ? narrowest : 0;
    return ll_fits(system->links, stream, narrowest - stream, class->route.reservation);
}

bool ll_step_is_carried(const ll_system *system, const ll_step *step)
{
    const ll_customer_chain *chain = &system->chains[step->chain];
    if (chain->population == LL_OPEN_CHAIN && chain->rate == 0)
        return false;
    return step->station != LL_LOSS_STEP || ll_route_fits_alone(system, &step->route);
}

bool ll_carries_kind(const ll_system *system, ll_kind kind)
{
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].kind == kind && ll_class_is_carried(system, &system->classes[k]))
            return true;
    return false;
}

bool ll_mixes_stream_with_compression(const ll_system *system)
{
    return ll_compresses(system) && ll_carries_kind(system, LL_STREAM) &&
           (ll_carries_kind(system, LL_ELASTIC) || ll_carries_kind(system, LL_ADAPTIVE));
}

static bool modes_are_single(const ll_system *system, ll_message *obstacle)
{
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->mode_count > 1 && ll_class_is_carried(system, class)) {
            ll_describe(obstacle, "the %s of class %s break the product form",
                        class->policy == LL_RETRIES ? "retries" : "thresholds", class->name);
            return false;
        }
    }
    return true;
}

/* `seen` holds each link's reservation plus one, or 0 before its first route. */
static bool reserves_alike(const ll_system *system, const ll_route *route, int *seen,
                           ll_message *obstacle)
{
    for (int h = 0; h < route->hop_count; h++) {
        const int link = route->hops[h].link;
        if (seen[link] && seen[link] != route->reservation + 1) {
            ll_describe(obstacle, "unequal reservations on %s%s break the product form",
                        system->link_count > 1 ? "link " : "the link",
                        system->link_count > 1 ? system->links[link].name : "");
            return false;
        }
        seen[link] = route->reservation + 1;
    }
    return true;
}

/* One reservation for all who use a link only makes it smaller. */
static bool reservations_are_equal(const ll_system *system, ll_message *obstacle)
{
    int seen[LL_MAX_LINKS];
    memset(seen, 0, (size_t)system->link_count * sizeof *seen);
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (ll_class_is_carried(system, class) &&
            !reserves_alike(system, &class->route, seen, obstacle))
            return false;
    }
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (step->station == LL_LOSS_STEP && ll_step_is_carried(system, step) &&
            !reserves_alike(system, &step->route, seen, obstacle))
            return false;
    }
    return true;
}

/* Adaptive calls keep their speed. Elastic calls slow down by C/j, which is balanced only if all
 * calls are elastic and equally wide: that is processor sharing. */
static bool speeds_are_balanced(const ll_system *system, ll_message *obstacle)
{
    if (!ll_compresses(system) || !ll_carries_kind(system, LL_ELASTIC))
        return true;
    const ll_link *link = system->links;
    int bandwidth = 0;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (!ll_class_is_carried(system, class))
            continue;
        if (link->limit - class->route.reservation <= link->capacity)
            return true; /* reservations are equal, so nothing is ever compressed */
        if (class->kind != LL_ELASTIC || (bandwidth && bandwidth != class->modes[0].bandwidth)) {
            ll_describe(obstacle, "compressing elastic calls beside calls of another kind or "
                                  "bandwidth breaks the product form");
            return false;
        }
        if (class->batch.kind != LL_NO_BATCH) {
            ll_describe(obstacle,
                        "compressing elastic calls that come in batches breaks the product form");
            return false;
        }
        bandwidth = class->modes[0].bandwidth;
    }
    return true;
}

static bool may_queue(const ll_system *system, int station)
{
    int64_t customers = 0;
    int counted = -1;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (step->station != station || step->chain == counted || !ll_step_is_carried(system, step))
            continue;
        counted = step->chain;
        if (system->chains[counted].population == LL_OPEN_CHAIN)
            return true;
        customers += system->chains[counted].population;
    }
    return customers > system->stations[station].servers;
}

static bool serves_alike(const ll_system *system, int station, ll_message *obstacle)
{
    const ll_step *first = NULL;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (step->station != station || !ll_step_is_carried(system, step))
            continue;
        first = first ? first : step;
        if (!ll_distribution_is_exponential(&step->distribution)) {
            ll_describe(obstacle,
                        "fcfs station %s has no product form, since the times of %s are not "
                        "exponential",
                        system->stations[station].name, step->name);
            return false;
        }
        if (step->holding != first->holding) {
            ll_describe(obstacle,
                        "fcfs station %s has no product form, since %s and %s have unequal mean "
                        "times",
                        system->stations[station].name, first->name, step->name);
            return false;
        }
    }
    return true;
}

bool ll_queues_are_separable(const ll_system *system, ll_message *obstacle)
{
    for (int s = 0; s < system->station_count; s++)
        if (system->stations[s].kind == LL_FCFS && may_queue(system, s) &&
            !serves_alike(system, s, obstacle))
            return false;
    return true;
}

static bool has_form(const ll_system *system, ll_features allowed, ll_message *obstacle)
{
    ll_message unwanted;
    obstacle = obstacle ? obstacle : &unwanted;
    const ll_features others = ll_features_of(system) & ~allowed;
    if (others == LL_BATCHES)
        ll_describe(obstacle, "with batches the results depend on the distribution of times");
    else if (others)
        ll_describe(obstacle, "no product form is known with %s", ll_feature_words(others));
    return !others && modes_are_single(system, obstacle) &&
           reservations_are_equal(system, obstacle) && speeds_are_balanced(system, obstacle) &&
           ll_queues_are_separable(system, obstacle);
}

bool ll_has_product_form(const ll_system *system, ll_message *obstacle)
{
    return has_form(system, LL_INSENSITIVE_FEATURES, obstacle);
}

bool ll_has_exponential_product_form(const ll_system *system, ll_message *obstacle)
{
    return has_form(system, LL_PRODUCT_FORM_FEATURES, obstacle);
}
