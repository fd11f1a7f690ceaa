#include "src/size/truncation.h"

#include "analytic/link/link.h"

#include <math.h>
#include <string.h>

/* A share of the distribution below this may have lost terms to underflow. */
#define LEAST_SHARE 1e-200

enum { RUN = 512, MOST_CLASSES = 64 };

bool ll_can_truncate(const ll_system *system)
{
    return ll_has_only(system, LL_FINITE_SOURCES | LL_GENERAL_TIMES) &&
           system->links->limit == system->links->capacity && system->class_count <= MOST_CLASSES;
}

/* B(C) = (q(C - b + 1) + ... + q(C)) / (q(0) + ... + q(C)) */
static void cut_off(ll_truncation *self, const ll_system *system, int k, const double *occupancy)
{
    const int bandwidth = system->classes[k].modes->bandwidth;
    double total = 0;
    for (int capacity = 0; capacity < self->first + RUN; capacity++) {
        total += occupancy[capacity];
        if (capacity < self->first)
            continue;
        double blocked = 0;
        for (int j = ll_max(0, capacity - bandwidth + 1); j <= capacity; j++)
            blocked += occupancy[j];
        self->blocking[(capacity - self->first) * system->class_count + k] =
            total > LEAST_SHARE ? blocked / total : NAN;
    }
}

/* An arrival sees the system without its own source. */
static ll_status solve_run(ll_truncation *self, const ll_system *system, ll_error *error)
{
    ll_class *classes = self->classes;
    ll_link link = {.name = system->links->name,
                    .capacity = self->first + RUN - 1,
                    .limit = self->first + RUN - 1};
    ll_system larger = *system;
    larger.links = &link;
    larger.classes = classes;
    for (int k = 0; k < system->class_count; k++) {
        memcpy(classes, system->classes, (size_t)system->class_count * sizeof *classes);
        if (classes[k].sources != LL_POISSON && --classes[k].sources == 0)
            classes[k].rate = 0;
        ll_link_state state;
        LL_TRY(ll_link_accepts(&larger, error));
        const ll_status status = ll_link_analyse(&larger, &state, error);
        if (status == LL_OK)
            cut_off(self, system, k, state.occupancy);
        ll_arena_free(&state.arena);
        LL_TRY(status);
    }
    return LL_OK;
}

ll_status ll_truncate(ll_truncation *truncation, const ll_system *system, double *blocking,
                      bool *is_found, ll_error *error)
{
    const int capacity = system->links->capacity, classes = system->class_count;
    if (!truncation->blocking) {
        truncation->blocking = LL_NEW(&truncation->arena, double, RUN *classes);
        truncation->classes = LL_NEW(&truncation->arena, ll_class, classes);
    }
    if (truncation->arena.failed)
        return ll_no_memory(error);
    if (capacity < truncation->first || capacity >= truncation->first + truncation->count) {
        truncation->first = capacity;
        truncation->count = RUN;
        const ll_status status = solve_run(truncation, system, error);
        if (status == LL_NO_MEMORY)
            return status;
        /* The larger link may be past a limit that the real ones are within. */
        for (int i = 0; status != LL_OK && i < RUN * classes; i++)
            truncation->blocking[i] = NAN;
    }
    *is_found = true;
    for (int k = 0; k < classes; k++) {
        blocking[k] = truncation->blocking[(capacity - truncation->first) * classes + k];
        *is_found &= !isnan(blocking[k]);
    }
    return LL_OK;
}

void ll_truncation_free(ll_truncation *truncation)
{
    ll_arena_free(&truncation->arena);
    *truncation = (ll_truncation){0};
}
