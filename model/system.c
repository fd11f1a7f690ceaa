#include "model/system.h"

void ll_system_free(ll_system *system)
{
    ll_arena_free(&system->arena);
    *system = (ll_system){0};
}

bool ll_is_one_link(const ll_system *system)
{
    return system->link_count == 1 && system->chain_count == 0 && system->station_count == 0;
}

bool ll_compresses(const ll_system *system)
{
    return ll_is_one_link(system) && system->links[0].limit > system->links[0].capacity &&
           (ll_has_kind(system, LL_ELASTIC) || ll_has_kind(system, LL_ADAPTIVE));
}

bool ll_has_kind(const ll_system *system, ll_kind kind)
{
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].kind == kind)
            return true;
    return false;
}

bool ll_has_policy(const ll_system *system, ll_policy policy)
{
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].policy == policy)
            return true;
    return false;
}

bool ll_has_finite_sources(const ll_system *system)
{
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].sources != LL_POISSON)
            return true;
    return false;
}

bool ll_has_reservation(const ll_system *system)
{
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].route.reservation > 0)
            return true;
    for (int s = 0; s < system->step_count; s++)
        if (system->steps[s].route.reservation > 0)
            return true;
    return false;
}

const char *ll_non_exponential_subject(const ll_system *system)
{
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (!ll_distribution_is_exponential(&class->distribution) ||
            !ll_distribution_is_exponential(&class->idle_distribution))
            return class->name;
    }
    for (int s = 0; s < system->step_count; s++)
        if (!ll_distribution_is_exponential(&system->steps[s].distribution))
            return system->steps[s].name;
    return NULL;
}

bool ll_is_clockwork(const ll_system *system)
{
    bool moves = false;
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (class->rate > 0 && (class->sources == LL_POISSON || class->distribution.cv > 0 ||
                                class->idle_distribution.cv > 0))
            return false;
        moves |= class->rate > 0;
    }
    for (const ll_step *step = system->steps; step < system->steps + system->step_count; step++) {
        const ll_customer_chain *chain = &system->chains[step->chain];
        if (chain->rate > 0 || (chain->population != LL_OPEN_CHAIN && step->distribution.cv > 0))
            return false;
        moves |= chain->population != LL_OPEN_CHAIN;
    }
    return moves;
}

int ll_occupancy_size(const ll_system *system)
{
    return ll_is_one_link(system) ? system->links[0].limit + 1 : 0;
}
