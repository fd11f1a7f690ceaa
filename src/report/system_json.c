/* json_pack() fails on a NULL part and frees the others, so a failure rises to the top. */
#include "src/report/system_json.h"

#include "model/fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

json_t *ll_json_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *ll_json_append(json_t *array, json_t *entry)
{
    if (json_array_append_new(array, entry) == 0)
        return array;
    json_decref(array);
    return NULL;
}

json_t *ll_json_with(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0)
        return object;
    json_decref(object);
    return NULL;
}

static json_t *with_members(json_t *object, const ll_system *system, const ll_shape *shape,
                            const void *owner, bool wants_all);

// NOLINTNEXTLINE(misc-no-recursion): as deep as the structures nest
static json_t *member_json(const ll_system *system, const ll_member *member, const void *owner)
{
    const double number = ll_member_number(member, owner);
    switch (member->type) {
    case LL_MEMBER_WHOLE:
        return member->words ? json_string(member->words[(int)number]) : json_integer((int)number);
    case LL_MEMBER_LINK:
        return json_string(system->links[(int)number].name);
    case LL_MEMBER_FLAG:
        return json_boolean(number != 0);
    case LL_MEMBER_REAL:
        return ll_json_number(number);
    case LL_MEMBER_TEXT:
        return number != 0 ? json_string(ll_member_entry(member, owner, 0)) : json_null();
    case LL_MEMBER_PART:
        return with_members(json_object(), system, member->shape, ll_member_entry(member, owner, 0),
                            true);
    default:
        break;
    }
    json_t *list = json_array();
    for (size_t i = 0; i < ll_member_count(member, owner); i++) {
        const void *entry = ll_member_entry(member, owner, i);
        list = ll_json_append(
            list, member->shape ? with_members(json_object(), system, member->shape, entry, true)
                                : ll_json_number(*(const double *)entry));
    }
    return list;
}

/* Adds every member, or only those that are set and that the classic format lacks. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as the structures nest
static json_t *with_members(json_t *object, const ll_system *system, const ll_shape *shape,
                            const void *owner, bool wants_all)
{
    for (const ll_member *member = shape->members; member->key; member++)
        if (wants_all || (member->role != LL_ROLE_CLASSIC && ll_member_number(member, owner) != 0))
            object = ll_json_with(object, member->key, member_json(system, member, owner));
    return object;
}

#define WITH_REST(object, shape, owner)                                                            \
    with_members(object, system, &ll_##shape##_shape, owner, false)

static json_t *distribution_json(const ll_system *system, const ll_distribution *distribution)
{
    return WITH_REST(json_pack("{ss so}", "kind", ll_distribution_table[distribution->kind].name,
                               "cv", ll_json_number(distribution->cv)),
                     distribution, distribution);
}

static json_t *route_json(const ll_system *system, const ll_route *route)
{
    json_t *hops = json_array();
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++)
        hops = ll_json_append(hops, with_members(json_object(), system, &ll_hop_shape, hop, true));
    return hops;
}

static json_t *modes_json(const ll_system *system, const ll_class *class, ll_policy policy)
{
    json_t *modes = json_array();
    for (int m = 1; class->policy == policy && m < class->mode_count; m++) {
        const ll_mode *mode = &class->modes[m];
        json_t *entry =
            json_pack("{si sf}", "bandwidth", mode->bandwidth, "holding", mode->holding);
        if (policy == LL_THRESHOLDS)
            entry = ll_json_with(entry, "above", json_integer(mode->above));
        modes = ll_json_append(modes, WITH_REST(entry, mode, mode));
    }
    return modes;
}

/* Dividing by the holding time and multiplying again must not turn 0.7 into 0.7000000000000001. */
static json_t *load_json(double load)
{
    char text[32];
    snprintf(text, sizeof text, "%.15g", load);
    return ll_json_number(strtod(text, NULL));
}

static json_t *class_json(const ll_system *system, const ll_class *class)
{
    static const char *const kinds[] = {
        [LL_STREAM] = "stream", [LL_ELASTIC] = "elastic", [LL_ADAPTIVE] = "adaptive"};
    const ll_mode *full = class->modes;
    const double load = class->rate * full->holding;
    json_t *made = json_pack("{ss ss si sf si}", "name", class->name, "kind", kinds[class->kind],
                             "bandwidth", full->bandwidth, "holding", full->holding, "reservation",
                             class->route.reservation);
    if (class->sources == LL_POISSON) {
        made = ll_json_with(made, "sources", json_string("infinite"));
        made = ll_json_with(made, "load", load_json(load));
        made = ll_json_with(made, "rate", ll_json_number(class->rate));
        if (class->batch.kind != LL_NO_BATCH)
            made = ll_json_with(made, "batch_load", load_json(load / class->batch.mean));
    } else {
        made = ll_json_with(made, "sources", json_integer(class->sources));
        made = ll_json_with(made, "load_per_source", load_json(load));
        made = ll_json_with(made, "idle_load", load_json(load * class->sources));
        made = ll_json_with(made, "offered_load", load_json(class->sources * load / (1 + load)));
        made = ll_json_with(made, "idle_distribution",
                            distribution_json(system, &class->idle_distribution));
    }
    made = ll_json_with(made, "retries", modes_json(system, class, LL_RETRIES));
    made = ll_json_with(made, "thresholds", modes_json(system, class, LL_THRESHOLDS));
    made = ll_json_with(made, "route", route_json(system, &class->route));
    made = ll_json_with(made, "distribution", distribution_json(system, &class->distribution));
    if (class->alternative_count) /* the default, which the line below would leave out */
        made = ll_json_with(made, "routing", json_string("in-order"));
    return WITH_REST(WITH_REST(made, route, &class->route), class, class);
}

static json_t *step_json(const ll_system *system, const ll_step *step)
{
    const size_t prefix = strlen(system->chains[step->chain].name) + 1;
    json_t *next = json_array();
    for (const ll_branch *to = step->next; to < step->next + step->next_count; to++) {
        const char *name = to->to == LL_EXIT ? "exit" : system->steps[to->to].name + prefix;
        next = ll_json_append(
            next, WITH_REST(json_pack("{ss sf}", "to", name, "probability", to->probability),
                            branch, to));
    }
    json_t *made = json_pack("{ss sf}", "name", step->name + prefix, "holding", step->holding);
    if (step->station == LL_LOSS_STEP) {
        made = ll_json_with(made, "route", route_json(system, &step->route));
        made = ll_json_with(made, "reservation", json_integer(step->route.reservation));
    } else {
        made = ll_json_with(made, "station", json_string(system->stations[step->station].name));
    }
    made = ll_json_with(made, "distribution", distribution_json(system, &step->distribution));
    return WITH_REST(WITH_REST(ll_json_with(made, "next", next), route, &step->route), step, step);
}

static json_t *chain_json(const ll_system *system, const ll_customer_chain *chain)
{
    json_t *steps = json_array();
    for (int s = 0; s < chain->step_count; s++)
        steps = ll_json_append(steps, step_json(system, &system->steps[chain->first_step + s]));
    json_t *made = chain->population == LL_OPEN_CHAIN
                       ? json_pack("{ss sf}", "name", chain->name, "rate", chain->rate)
                       : json_pack("{ss si}", "name", chain->name, "population", chain->population);
    return WITH_REST(ll_json_with(made, "steps", steps), chain, chain);
}

static json_t *link_json(const ll_system *system, const ll_link *link)
{
    return WITH_REST(json_pack("{ss si si}", "name", link->name, "capacity", link->capacity,
                               "limit", link->limit),
                     link, link);
}

/* The table of fields has a list of parameters and a flag for a group of links. A scenario file
 * has names with their values, and a link with a count. */
static json_t *as_in_a_file(json_t *made, const ll_system *system)
{
    if (system->parameter_count) {
        json_t *values = json_object();
        for (int p = 0; p < system->parameter_count; p++)
            values = ll_json_with(values, system->parameters[p].name,
                                  ll_json_number(system->parameters[p].value));
        made = ll_json_with(made, "parameters", values);
    }
    if (!system->is_link_group)
        return made;
    json_object_del(made, "is_link_group");
    return ll_json_with(
        made, "link",
        json_pack("{si si}", "capacity", system->links->capacity, "count", system->link_count));
}

json_t *ll_system_json(const ll_system *system)
{
    static const char *const kinds[] = {[LL_DELAY] = "delay", [LL_FCFS] = "fcfs", [LL_PS] = "ps"};
    json_t *links = json_array(), *classes = json_array();
    json_t *stations = json_array(), *chains = json_array();
    for (int l = 0; l < system->link_count; l++)
        links = ll_json_append(links, link_json(system, &system->links[l]));
    for (int k = 0; k < system->class_count; k++)
        classes = ll_json_append(classes, class_json(system, &system->classes[k]));
    for (int s = 0; s < system->station_count; s++) {
        const ll_station *station = &system->stations[s];
        json_t *entry = json_pack("{ss ss}", "name", station->name, "kind", kinds[station->kind]);
        if (station->kind != LL_DELAY)
            entry = ll_json_with(entry, "servers", json_integer(station->servers));
        stations = ll_json_append(stations, WITH_REST(entry, station, station));
    }
    for (int c = 0; c < system->chain_count; c++)
        chains = ll_json_append(chains, chain_json(system, &system->chains[c]));
    json_t *made = json_object();
    if (system->link_count == 1)
        made = ll_json_with(made, "link", link_json(system, system->links));
    made = ll_json_with(ll_json_with(made, "links", links), "classes", classes);
    made = ll_json_with(ll_json_with(made, "stations", stations), "chains", chains);
    return as_in_a_file(WITH_REST(made, system, system), system);
}
