#include "src/study/progress.h"

#include <math.h>

/* Infinite where nobody can tell. */
static double seconds_in_all(ll_effort effort)
{
    if (effort.done > 0 && effort.seconds > 0)
        return effort.seconds / fmin(effort.done, 1);
    if (effort.expected_seconds > 0)
        return fmax(effort.seconds, effort.expected_seconds);
    return effort.seconds > 0 ? INFINITY : 0;
}

double ll_overall_progress(ll_effort solving, ll_effort simulating)
{
    const double total = seconds_in_all(solving) + seconds_in_all(simulating);
    return total > 0 ? (solving.seconds + simulating.seconds) / total : 0;
}
