#include "src/study/seeds.h"

#include "src/store/fingerprint.h"

#include <stdlib.h>

typedef struct {
    uint64_t seed;
    int point;
} seeded_point;

static int by_seed_and_place(const void *left, const void *right)
{
    const seeded_point *a = left, *b = right;
    return a->seed != b->seed ? (a->seed > b->seed ? 1 : -1) : a->point - b->point;
}

static ll_status hash_points(const ll_scenario *scenario, seeded_point *points, ll_error *error)
{
    for (int p = 0; p < scenario->sweep.point_count; p++) {
        ll_system system;
        ll_settings settings;
        const ll_status status = ll_scenario_point(scenario, p, &system, &settings, error);
        if (status == LL_OK)
            points[p] = (seeded_point){ll_seed_for_system(&system, settings.seed), p};
        ll_system_free(&system);
        LL_TRY(status);
    }
    return LL_OK;
}

ll_status ll_find_own_seeds(const ll_scenario *scenario, ll_arena *arena, const uint64_t **seeds,
                            ll_error *error)
{
    const int count = scenario->sweep.point_count;
    uint64_t *found = LL_NEW(arena, uint64_t, count);
    seeded_point *points = calloc(count, sizeof *points);
    const ll_status status =
        found && points ? hash_points(scenario, points, error) : ll_no_memory(error);
    if (status == LL_OK) {
        /* Points with the same system take the seeds that follow the first one's. The generator
         * scatters neighbouring seeds. */
        qsort(points, count, sizeof *points, by_seed_and_place);
        for (int i = 0, twins = 0; i < count; i++) {
            twins = i > 0 && points[i].seed == points[i - 1].seed ? twins + 1 : 0;
            found[points[i].point] = points[i].seed + twins;
        }
    }
    free(points);
    *seeds = found;
    return status;
}
