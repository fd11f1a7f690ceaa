#include "analytic/markov/bottleneck.h"

enum { MOST_PASSES = 100 };

/* A transition is slow below this share of its target's flow, and a valley is deep below this share
 * of the flow beyond it. */
static const double slow = 1e-3, deep = 0.03;

/* The least flow through a state on a good path to j, or 0 while none is known. */
static double narrowest_to(const ll_markov *markov, const double *probability,
                           const double *narrowest, int j)
{
    const double flow = probability[j] / markov->stay[j];
    double best = 0;
    for (int t = markov->first[j]; t < markov->first[j + 1] && best < flow; t++) {
        const int source = markov->source[t];
        if (narrowest[source] > best && probability[source] * ll_rate_of(markov, t) >= slow * flow)
            best = narrowest[source];
    }
    return best >= flow ? flow : best >= deep * flow ? best : 0;
}

bool ll_is_well_knit(const ll_markov *markov, const double *probability, double least,
                     double *scratch)
{
    double *narrowest = scratch, most = 0;
    int busiest = 0;
    for (int j = 0; j < markov->size; j++) {
        narrowest[j] = 0;
        if (probability[j] > most * markov->stay[j]) {
            most = probability[j] / markov->stay[j];
            busiest = j;
        }
    }
    narrowest[busiest] = most;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        bool is_done = true, has_grown = false;
        for (int n = 0; n < markov->size; n++) {
            const int j = pass % 2 ? markov->size - 1 - n : n;
            if (narrowest[j] == 0 && probability[j] > least) {
                narrowest[j] = narrowest_to(markov, probability, narrowest, j);
                is_done &= narrowest[j] > 0;
                has_grown |= narrowest[j] > 0;
            }
        }
        if (is_done || !has_grown)
            return is_done;
    }
    return false;
}

static void search_back(const ll_markov *markov, const double *probability, int *queue, bool *seen)
{
    for (int i = 0; i < markov->size; i++)
        if (probability[i] > probability[queue[0]])
            queue[0] = i;
    seen[queue[0]] = true;
    for (int head = 0, tail = 1; head < tail; head++) {
        for (int t = markov->first[queue[head]]; t < markov->first[queue[head] + 1]; t++) {
            const int source = markov->source[t];
            if (!seen[source] && probability[source] > 1e20 * LL_PROBABILITY_FLOOR) {
                seen[source] = true;
                queue[tail++] = source;
            }
        }
    }
}

ll_status ll_check_one_peak(const ll_markov *markov, const double *probability, double least)
{
    ll_arena arena = {0};
    int *queue = LL_NEW(&arena, int, markov->size);
    bool *seen = LL_NEW(&arena, bool, markov->size);
    ll_status status = arena.failed ? LL_NO_MEMORY : LL_OK;
    if (status == LL_OK)
        search_back(markov, probability, queue, seen);
    for (int i = 0; status == LL_OK && i < markov->size; i++)
        if (probability[i] > least && !seen[i])
            status = LL_FAILED;
    ll_arena_free(&arena);
    return status;
}
