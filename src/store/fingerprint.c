#include "src/store/fingerprint.h"

#include "model/fields.h"

#include <math.h>
#include <string.h>

#define FNV_START UINT64_C(0xcbf29ce484222325)
#define FNV_PRIME UINT64_C(0x100000001b3)

static void add_bytes(uint64_t *hash, const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        *hash = (*hash ^ (unsigned char)bytes[i]) * FNV_PRIME;
}

uint64_t ll_checksum(const char *bytes, size_t size)
{
    uint64_t hash = FNV_START;
    add_bytes(&hash, bytes, size);
    return hash;
}

static void add_whole(uint64_t *hash, uint64_t value)
{
    for (int shift = 0; shift < 64; shift += 8)
        *hash = (*hash ^ (value >> shift & 0xff)) * FNV_PRIME;
}

static void add_real(uint64_t *hash, double value)
{
    uint64_t bits = UINT64_MAX; /* processors differ in their NaN */
    if (!isnan(value))
        memcpy(&bits, &value, sizeof bits);
    add_whole(hash, bits);
}

static void add_name(uint64_t *hash, const char *name)
{
    add_bytes(hash, name, strlen(name) + 1);
}

static void add_distribution(uint64_t *hash, const ll_distribution *distribution)
{
    add_name(hash, ll_distribution_table[distribution->kind].name);
    add_real(hash, distribution->cv);
    for (size_t i = 0; i < distribution->sample_count; i++)
        add_real(hash, distribution->samples[i]);
}

static void add_route(uint64_t *hash, const ll_route *route)
{
    add_whole(hash, route->reservation);
    add_whole(hash, route->hop_count);
    for (int h = 0; h < route->hop_count; h++) {
        add_whole(hash, route->hops[h].link);
        add_whole(hash, route->hops[h].bandwidth);
    }
}

static void add_class(uint64_t *hash, const ll_class *class)
{
    add_name(hash, class->name);
    add_whole(hash, class->kind);
    add_whole(hash, class->sources);
    add_real(hash, class->rate);
    add_whole(hash, class->policy);
    add_whole(hash, class->mode_count);
    for (int m = 0; m < class->mode_count; m++) {
        add_whole(hash, class->modes[m].bandwidth);
        add_real(hash, class->modes[m].holding);
        add_whole(hash, class->modes[m].above);
    }
    add_route(hash, &class->route);
    add_distribution(hash, &class->distribution);
    add_distribution(hash, &class->idle_distribution);
}

static void add_step(uint64_t *hash, const ll_step *step)
{
    add_name(hash, step->name);
    add_whole(hash, step->station);
    add_route(hash, &step->route);
    add_real(hash, step->holding);
    add_distribution(hash, &step->distribution);
    add_whole(hash, step->next_count);
    for (int b = 0; b < step->next_count; b++) {
        add_whole(hash, step->next[b].to);
        add_real(hash, step->next[b].probability);
    }
}

/* Adds what the classic formats lack, by its key and only where it is set. So a system without it
 * keeps its hash. `is_new` holds inside such a member. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as the structures nest
static void add_mechanics(uint64_t *hash, const ll_shape *shape, const void *owner, uint64_t place,
                          bool is_new)
{
    for (const ll_member *member = shape->members; member->key; member++) {
        const bool adds = is_new || member->role == LL_ROLE_MECHANICS;
        if (member->role == LL_ROLE_LABEL || (!adds && !member->shape) ||
            ll_member_number(member, owner) == 0)
            continue;
        uint64_t inner = place;
        add_name(&inner, member->key);
        if (adds) {
            add_whole(hash, inner);
            add_real(hash, ll_member_number(member, owner));
        }
        for (size_t i = 0; member->type >= LL_MEMBER_TEXT && i < ll_member_count(member, owner);
             i++) {
            const void *entry = ll_member_entry(member, owner, i);
            if (member->shape)
                add_mechanics(hash, member->shape, entry, inner + i, adds);
            else if (member->type == LL_MEMBER_TEXT)
                add_name(hash, entry);
            else
                add_real(hash, *(const double *)entry);
        }
    }
}

static void add_system(uint64_t *hash, const ll_system *system)
{
    add_whole(hash, system->link_count);
    for (int l = 0; l < system->link_count; l++) {
        add_name(hash, system->links[l].name);
        add_whole(hash, system->links[l].capacity);
        add_whole(hash, system->links[l].limit);
    }
    add_whole(hash, system->class_count);
    for (int k = 0; k < system->class_count; k++)
        add_class(hash, &system->classes[k]);
    add_whole(hash, system->station_count);
    for (int s = 0; s < system->station_count; s++) {
        add_name(hash, system->stations[s].name);
        add_whole(hash, system->stations[s].kind);
        add_whole(hash, system->stations[s].servers);
    }
    add_whole(hash, system->chain_count);
    for (int c = 0; c < system->chain_count; c++) {
        add_whole(hash, system->chains[c].population);
        add_real(hash, system->chains[c].rate);
        add_whole(hash, system->chains[c].step_count);
    }
    for (int s = 0; s < system->step_count; s++)
        add_step(hash, &system->steps[s]);
    add_mechanics(hash, &ll_system_shape, system, FNV_START, false);
}

static void add_randomness(uint64_t *hash, const ll_settings *settings)
{
    add_whole(hash, settings->seed);
    add_real(hash, settings->warmup);
    add_whole(hash, settings->engine);
    if (settings->has_own_streams)
        add_name(hash, "independent");
}

uint64_t ll_seed_for_system(const ll_system *system, uint64_t seed)
{
    uint64_t hash = FNV_START;
    add_system(&hash, system);
    add_whole(&hash, seed);
    return hash;
}

uint64_t ll_point_fingerprint(const ll_system *system, const ll_settings *settings)
{
    uint64_t hash = FNV_START;
    add_system(&hash, system);
    add_randomness(&hash, settings);
    return hash;
}

ll_status ll_scenario_fingerprint(const ll_scenario *scenario, bool simulates,
                                  ll_fingerprint *fingerprint, ll_error *error)
{
    *fingerprint = (ll_fingerprint){FNV_START, simulates ? FNV_START : 0};
    for (int p = 0; p < scenario->sweep.point_count; p++) {
        ll_system system;
        ll_settings settings;
        const ll_status status = ll_scenario_point(scenario, p, &system, &settings, error);
        if (status == LL_OK)
            add_system(&fingerprint->systems, &system);
        ll_system_free(&system);
        LL_TRY(status);
        if (simulates) {
            add_randomness(&fingerprint->simulation, &settings);
            add_whole(&fingerprint->simulation, settings.calls);
        }
    }
    return LL_OK;
}
