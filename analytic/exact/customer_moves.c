#include "analytic/exact/customer_moves.h"

#include "analytic/linear/band.h"
#include "model/admission.h"

ll_customer_moves *ll_customer_moves_new(const ll_system *system, ll_arena *arena)
{
    int longest = 0;
    for (int c = 0; c < system->chain_count; c++)
        if (system->chains[c].step_count > longest)
            longest = system->chains[c].step_count;
    ll_customer_moves *routing = LL_NEW(arena, ll_customer_moves, 1);
    int *place = LL_NEW(arena, int, system->step_count + 1);
    if (arena->failed)
        return NULL;
    *routing = (ll_customer_moves){.ends = LL_NEW(arena, ll_branch, longest + 1),
                                   .skips = LL_NEW(arena, ll_branch, longest),
                                   .place = place - LL_EXIT,
                                   .work = LL_NEW(arena, double, (longest + 1) * (longest + 1))};
    return arena->failed ? NULL : routing;
}

static bool refuses(const ll_system *system, const int *occupancy, int step)
{
    return step != LL_EXIT && system->steps[step].station == LL_LOSS_STEP &&
           !ll_route_fits(system->links, &system->steps[step].route, occupancy);
}

/* Skips have negative places. */
static void discover(ll_customer_moves *routing, const ll_system *system, const int *occupancy,
                     const ll_branch *next, int next_count)
{
    for (const ll_branch *branch = next; branch < next + next_count; branch++) {
        if (routing->place[branch->to] != 0)
            continue;
        if (refuses(system, occupancy, branch->to)) {
            routing->skips[routing->skip_count++] = (ll_branch){branch->to, 0};
            routing->place[branch->to] = -routing->skip_count;
        } else {
            routing->ends[routing->end_count++] = (ll_branch){branch->to, 0};
            routing->place[branch->to] = routing->end_count;
        }
    }
}

static void fill_row(const ll_customer_moves *routing, double *row, const ll_branch *next,
                     int next_count)
{
    for (int j = 0; j <= routing->skip_count; j++)
        row[j] = 0;
    for (const ll_branch *branch = next; branch < next + next_count; branch++)
        row[routing->place[branch->to] < 0 ? -routing->place[branch->to] : 0] +=
            branch->probability;
}

/* Full steps may lead to one another in loops. Node 0 stands for all else, so the mean visits to
 * node i are x(i) / x(0) in the stationary vector of this small chain, found by elimination. */
static void count_skips(ll_customer_moves *routing, const ll_system *system, const ll_branch *next,
                        int next_count)
{
    const int size = routing->skip_count + 1;
    double *matrix = routing->work;
    fill_row(routing, matrix, next, next_count);
    for (int i = 1; i < size; i++) {
        const ll_step *step = &system->steps[routing->skips[i - 1].to];
        fill_row(routing, &matrix[i * size], step->next, step->next_count);
    }
    const ll_band band = {size, size - 1, size - 1, size, matrix, NULL};
    ll_band_eliminate(&band);
    for (int j = 1; j < size; j++) {
        double inflow = matrix[j];
        for (int i = 1; i < j; i++)
            inflow += routing->skips[i - 1].probability * matrix[i * size + j];
        routing->skips[j - 1].probability = inflow / matrix[j * size + j];
    }
}

static void deliver(ll_customer_moves *routing, double visits, const ll_branch *next,
                    int next_count)
{
    for (const ll_branch *branch = next; branch < next + next_count; branch++)
        if (routing->place[branch->to] > 0)
            routing->ends[routing->place[branch->to] - 1].probability +=
                visits * branch->probability;
}

void ll_route_customer(ll_customer_moves *routing, const ll_system *system, const int *occupancy,
                       const ll_branch *next, int next_count)
{
    routing->end_count = routing->skip_count = 0;
    discover(routing, system, occupancy, next, next_count);
    for (int i = 0; i < routing->skip_count; i++) {
        const ll_step *step = &system->steps[routing->skips[i].to];
        discover(routing, system, occupancy, step->next, step->next_count);
    }
    deliver(routing, 1, next, next_count);
    if (routing->skip_count > 0)
        count_skips(routing, system, next, next_count);
    for (int i = 0; i < routing->skip_count; i++) {
        const ll_step *step = &system->steps[routing->skips[i].to];
        deliver(routing, routing->skips[i].probability, step->next, step->next_count);
    }
    for (int i = 0; i < routing->skip_count; i++)
        routing->place[routing->skips[i].to] = 0;
    for (int i = 0; i < routing->end_count; i++)
        routing->place[routing->ends[i].to] = 0;
}
