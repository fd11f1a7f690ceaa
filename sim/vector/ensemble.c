#include "sim/vector/ensemble.h"

#include "sim/vector/counting.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static void fill(ll_lanes *lanes, double value)
{
    for (int l = 0; l < LL_LANES; l++)
        lanes->lane[l] = value;
}

static double sum(const ll_lanes *lanes)
{
    double total = 0;
    for (int l = 0; l < LL_LANES; l++)
        total += lanes->lane[l];
    return total;
}

static void *new_aligned(ll_arena *arena, int count, size_t size)
{
    char *bytes = ll_arena_array(arena, (size_t)count + 1, size);
    return bytes ? bytes + -(uintptr_t)bytes % alignof(ll_lanes) : NULL;
}

/* Where all calls weigh the same, a bound on the weight is one on the occupancy. */
static ll_region simplified(ll_region region, const ll_link *link, ll_sharing sharing,
                            const ll_class *class)
{
    if (sharing == LL_SOME_COMPRESSED)
        return region;
    const double highest =
        region.weight < 0 ? -1 : floor(region.weight / ll_unit_weight(link, class));
    return (ll_region){fmin(region.occupancy, highest), INFINITY};
}

static ll_region open_region(const ll_link *link, ll_sharing sharing, const ll_class *class,
                             int mode)
{
    return simplified(ll_open_region(link, class, mode), link, sharing, class);
}

/* Of a class's only mode, whose open region has one bound. */
static double room_in(ll_region open)
{
    return fmin(open.occupancy, open.weight);
}

/* Rounds off the last bits, at most 24 of 53, so that the product with any units is exact. */
static double drain_of(const ll_link *link, const ll_mode *mode)
{
    const double drain = 1 / (mode->holding * mode->bandwidth);
    const int unit_bits = 1 + ilogb(link->limit >> __builtin_ctz((unsigned)mode->bandwidth) | 1);
    const int shift = DBL_MANT_DIG - unit_bits - (1 + ilogb(drain));
    return ldexp(round(ldexp(drain, shift)), -shift);
}

static ll_class_sort sort_of(const ll_class *class)
{
    if (class->batch.kind != LL_NO_BATCH)
        return LL_BATCH_CLASS;
    if (class->max_calls != LL_NO_CALL_LIMIT || class->peakedness > 1)
        return LL_COUNTED_CLASS;
    if (class->sources != LL_POISSON)
        return LL_FINITE_CLASS;
    return class->mode_count == 1 ? LL_PLAIN_CLASS : LL_CLASS_WITH_MODES;
}

static void add_class(ll_ensemble *ensemble, const ll_system *system, int index)
{
    const ll_class *class = &system->classes[index];
    ll_lane_class *added = &ensemble->classes[ensemble->class_count++];
    added->index = index;
    added->kind = ensemble->sharing == LL_NONE_COMPRESSED ? LL_STREAM : class->kind;
    added->has_fixed_rate = sort_of(class) < LL_FINITE_CLASS;
    added->is_counted = sort_of(class) >= LL_COUNTED_CLASS;
    ensemble->unbatched_count += sort_of(class) != LL_BATCH_CLASS;
    ensemble->uncounted_count += !added->is_counted;
    added->rate = class->rate;
    added->modes = &ensemble->modes[ensemble->mode_count];
    added->mode_count = class->mode_count;
    for (int m = 0; m < class->mode_count; m++) {
        ll_lane_mode *mode = &ensemble->modes[ensemble->mode_count++];
        mode->bandwidth = class->modes[m].bandwidth;
        mode->drain = drain_of(system->links, &class->modes[m]);
        mode->slowed = added->kind == LL_ELASTIC;
        mode->open = open_region(system->links, ensemble->sharing, class, m);
        mode->preempted = simplified(ll_preempted_region(system->links, class, m), system->links,
                                     ensemble->sharing, class);
    }
    fill(&added->idle, class->sources != LL_POISSON ? class->sources : 1);
    added->leader = added;
    if (!added->has_fixed_rate)
        return;
    ensemble->poisson_count++;
    ensemble->poisson_rate += class->rate;
    fill(&added->edge, ensemble->poisson_rate);
    if (class->mode_count > 1)
        return;
    ensemble->plain_rate = ensemble->poisson_rate;
    if (ensemble->plain_count++ > 0 &&
        room_in(added[-1].modes->open) == room_in(added->modes->open))
        added->leader = added[-1].leader;
}

typedef struct {
    ll_class_sort sort;
    double room;
    int index;
} place;

/* By sort, and then from the least blocked to the most. */
static int compare_places(const void *one, const void *other)
{
    const place *first = one, *second = other;
    if (first->sort != second->sort)
        return first->sort < second->sort ? -1 : 1;
    if (first->room != second->room)
        return first->room > second->room ? -1 : 1;
    return first->index - second->index;
}

static void add_classes(ll_ensemble *ensemble, const ll_system *system, place *places)
{
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        const ll_region open = open_region(system->links, ensemble->sharing, class, 0);
        places[k] = (place){sort_of(class), room_in(open), k};
    }
    qsort(places, (size_t)system->class_count, sizeof *places, compare_places);
    for (int k = 0; k < system->class_count; k++)
        add_class(ensemble, system, places[k].index);
}

static ll_sharing sharing_of(const ll_system *system)
{
    if (!ll_compresses(system))
        return LL_NONE_COMPRESSED;
    return ll_has_kind(system, LL_STREAM) ? LL_SOME_COMPRESSED : LL_ALL_COMPRESSED;
}

ll_ensemble *ll_ensemble_new(const ll_system *system, ll_random *random, ll_arena *arena)
{
    ll_ensemble *ensemble = new_aligned(arena, 1, sizeof *ensemble);
    ll_lane_class *classes = new_aligned(arena, system->class_count, sizeof *classes);
    ll_lane_mode *modes = new_aligned(arena, ll_count_modes(system), sizeof *modes);
    place *places = LL_NEW(arena, place, system->class_count);
    if (!ensemble || !classes || !modes || !places)
        return NULL;
    ensemble->sharing = sharing_of(system);
    ensemble->capacity = system->links[0].capacity;
    ensemble->limit = system->links[0].limit;
    ensemble->classes = classes;
    ensemble->modes = modes;
    ensemble->to_sample = INT64_MAX;
    add_classes(ensemble, system, places);
    for (int k = ensemble->uncounted_count; k < ensemble->class_count; k++)
        if (!ll_set_up_counting(ensemble, k, system, arena))
            return NULL;
    /* Random points of a cycle of 2^256: no run is long enough for two lanes to meet. */
    for (int word = 0; word < 4; word++)
        for (int l = 0; l < LL_LANES; l++)
            ensemble->generator[word][l] = ll_random_word(random);
    return ensemble;
}

static void visit_integrals(ll_ensemble *ensemble, void (*visit)(ll_integral *))
{
    visit(&ensemble->time);
    visit(&ensemble->sampled_time);
    for (int k = 0; k < ensemble->class_count; k++) {
        visit(&ensemble->classes[k].blocked);
        visit(&ensemble->classes[k].offering);
        visit(&ensemble->classes[k].losing);
    }
    for (int m = 0; m < ensemble->mode_count; m++) {
        visit(&ensemble->modes[m].held);
        visit(&ensemble->modes[m].granted);
        visit(&ensemble->modes[m].admitting);
    }
}

static void collect(ll_integral *integral)
{
    integral->total += sum(&integral->recent);
    fill(&integral->recent, 0);
}

static void forget(ll_integral *integral)
{
    integral->total = 0;
}

void ll_ensemble_collect(ll_ensemble *ensemble)
{
    visit_integrals(ensemble, collect);
}

void ll_ensemble_forget(ll_ensemble *ensemble)
{
    visit_integrals(ensemble, forget);
}

double ll_ensemble_offered(const ll_ensemble *ensemble, const ll_lane_class *class)
{
    return class->rate * (class->has_fixed_rate ? ensemble->time.total : class->offering.total);
}

double ll_ensemble_arrivals(const ll_ensemble *ensemble)
{
    double arrivals = 0;
    for (int k = 0; k < ensemble->class_count; k++)
        arrivals += ll_ensemble_offered(ensemble, &ensemble->classes[k]);
    return arrivals;
}

double ll_ensemble_calls_in_progress(const ll_ensemble *ensemble)
{
    double calls = 0;
    for (int m = 0; m < ensemble->mode_count; m++)
        calls += sum(&ensemble->modes[m].units) / ensemble->modes[m].bandwidth;
    return calls;
}
