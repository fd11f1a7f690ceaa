/* The first trials are spread over the ranges. The others step away from the worst so far, in ever
 * smaller steps. Errors jump as calls stop fitting, so no gradient would help. */
#include "src/score/drawing.h"

#include <math.h>
#include <string.h>

#define SPREAD_SHARE 0.4
#define FIRST_STEP 0.4
#define LAST_STEP 0.02

enum { LEADERS = 4, MOST_REDRAWS = 200 };

static double uniform(ll_random *random)
{
    return ll_unit_interval(ll_random_word(random));
}

/* The worst case often lies on an edge, so places past the ends are drawn too. */
static void draw_anywhere(const ll_search *search, ll_random *random, ll_finding *trial)
{
    trial->point = (int)(uniform(random) * search->scenario->sweep.point_count);
    for (int i = 0; i < search->plan->range_count; i++) {
        const ll_range *range = &search->plan->ranges[i];
        trial->values[i] = ll_range_value(range, 1.2 * uniform(random) - 0.1);
        if (range->replaced)
            trial->point -= range->replaced->stride * ll_axis_place(range->replaced, trial->point);
    }
}

static void draw_near(const ll_search *search, ll_random *random, const ll_finding *leader,
                      double step, ll_finding *trial)
{
    const int count = search->plan->range_count;
    draw_anywhere(search, random, trial);
    if (uniform(random) * (count + 1) >= 1)
        trial->point = leader->point;
    for (int i = 0; i < count; i++) {
        const ll_range *range = &search->plan->ranges[i];
        const double reach = fmax(step, range->is_whole ? 2 / (range->high - range->low + 1) : 0);
        const double place =
            ll_range_place(range, leader->values[i]) + reach * (2 * uniform(random) - 1);
        trial->values[i] = uniform(random) < 0.5 ? leader->values[i] : ll_range_value(range, place);
    }
}

static bool was_tried(const ll_search *search, const ll_finding *trial)
{
    const size_t size = (size_t)search->plan->range_count * sizeof *trial->values;
    for (int t = 0; t < search->trials; t++)
        if (search->findings[t].point == trial->point &&
            memcmp(search->findings[t].values, trial->values, size) == 0)
            return true;
    return false;
}

bool ll_draw_trial(const ll_search *search, ll_random *random, ll_finding *trial)
{
    const double done = (double)search->trials / search->plan->trials;
    const double step =
        FIRST_STEP * pow(LAST_STEP / FIRST_STEP, (done - SPREAD_SHARE) / (1 - SPREAD_SHARE));
    for (int draws = 0; draws < MOST_REDRAWS + 10 * search->trials; draws++) {
        const int leader = (int)(LEADERS * uniform(random) * uniform(random));
        if (done >= SPREAD_SHARE && draws < MOST_REDRAWS / 2 && leader < search->trials &&
            search->findings[leader].error > 0)
            draw_near(search, random, &search->findings[leader], step, trial);
        else
            draw_anywhere(search, random, trial);
        if (!was_tried(search, trial))
            return true;
    }
    return false;
}
