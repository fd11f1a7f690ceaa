#include "analytic/linear/bottleneck.h"

enum { MOST_PASSES = 100 };

/* A transition is slow below this share of its target's flow, and a valley is deep below this share
 * of the flow beyond it. */
static const double slow = 1e-3, deep = 0.03;

static const double clear_of_floor = 1e20 * LL_PROBABILITY_FLOOR;

/* The least flow through a state on a good path to j, or 0 while none is known. */
static double narrowest_to(const ll_generator *generator, const double *probability,
                           const double *narrowest, int j)
{
    const double flow = probability[j] / generator->stay[j];
    double best = 0;
    for (int t = generator->first[j]; t < generator->first[j + 1] && best < flow; t++) {
        const int source = generator->source[t];
        if (narrowest[source] > best &&
            probability[source] * ll_rate_of(generator, t) >= slow * flow)
            best = narrowest[source];
    }
    return best >= flow ? flow : best >= deep * flow ? best : 0;
}

static bool is_well_knit(const ll_generator *generator, const double *probability, double least,
                         double *narrowest)
{
    double most = 0;
    int busiest = 0;
    for (int j = 0; j < generator->size; j++) {
        if (probability[j] > most * generator->stay[j]) {
            most = probability[j] / generator->stay[j];
            busiest = j;
        }
    }
    narrowest[busiest] = most;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        bool is_done = true, has_grown = false;
        for (int n = 0; n < generator->size; n++) {
            const int j = pass % 2 ? generator->size - 1 - n : n;
            if (narrowest[j] == 0 && probability[j] > least) {
                narrowest[j] = narrowest_to(generator, probability, narrowest, j);
                is_done &= narrowest[j] > 0;
                has_grown |= narrowest[j] > 0;
            }
        }
        if (is_done || !has_grown)
            return is_done;
    }
    return false;
}

ll_status ll_check_well_knit(const ll_generator *generator, const double *probability, double least)
{
    ll_arena arena = {0};
    double *narrowest = LL_NEW_LARGE(&arena, double, generator->size);
    ll_status status = LL_NO_MEMORY;
    if (narrowest)
        status = is_well_knit(generator, probability, least, narrowest) ? LL_OK : LL_FAILED;
    ll_arena_free(&arena);
    return status;
}

static void search_back(const ll_generator *generator, const double *probability, int *queue,
                        bool *seen)
{
    for (int i = 0; i < generator->size; i++)
        if (probability[i] > probability[queue[0]])
            queue[0] = i;
    seen[queue[0]] = true;
    for (int head = 0, tail = 1; head < tail; head++) {
        for (int t = generator->first[queue[head]]; t < generator->first[queue[head] + 1]; t++) {
            const int source = generator->source[t];
            if (!seen[source] && probability[source] > clear_of_floor) {
                seen[source] = true;
                queue[tail++] = source;
            }
        }
    }
}

ll_status ll_check_one_peak(const ll_generator *generator, const double *probability, double least)
{
    ll_arena arena = {0};
    int *queue = LL_NEW_LARGE(&arena, int, generator->size);
    bool *seen = LL_NEW_LARGE(&arena, bool, generator->size);
    ll_status status = arena.failed ? LL_NO_MEMORY : LL_OK;
    if (status == LL_OK)
        search_back(generator, probability, queue, seen);
    for (int i = 0; status == LL_OK && i < generator->size; i++)
        if (probability[i] > least && !seen[i])
            status = LL_FAILED;
    ll_arena_free(&arena);
    return status;
}
