/* What the pilots learn, and how it lies in an ll_setup.
 *
 * A tilt gives each mode m an exponent p_m >= 0, and weighs a state with n_m calls by exp(p . n).
 * Divided by about its own long-run mean, that weight is large in one kind of rare state. A
 * state's importance is the sum of these over all tilts:
 *
 *     V(n) = sum over tilts of exp(p . n - log_scale)
 *
 * The first tilt has no exponents, but its term takes the invitations (link.h) of the classes that
 * have a call, and the whole sum takes their boosts. Any V gives unbiased estimates. A good one
 * makes them precise. */
#ifndef LL_SIM_SPLITTING_PLAN_H
#define LL_SIM_SPLITTING_PLAN_H

#include "sim/engine.h"

enum {
    LL_MOST_TILTS = 160,
    /* On an idle link the trunk takes few steps for each time unit, and every one would set off
     * thousands of paths. So the `unit` rises until they take at most so many times its steps. */
    LL_MOST_BRANCHING = 30
};

/* No tilt makes one call more than e to this power as important. */
#define LL_LARGEST_EXPONENT 160.0

typedef struct {
    int class_count, mode_count, tilt_count;
    int first_limit_rung, limit_rungs; /* the tilts that climb to limits; only pilots need these */
    double home;                       /* the states with at most this importance are common ones */
    double unit;          /* a path's weight times importance is kept near this; at least `home` */
    double reach;         /* the pilots lost their way to states rarer than this; or 0 */
    double legs_per_time; /* of the trunk */
    double calls_per_leg; /* on all paths, for each leg of the trunk */
    double first_calls;   /* see ll_engine_first_calls() */
    /* The last pilot tests the plan. These are its calls, and for each of ll_loss_of() how many
     * independent paths it was worth: 0 where it found none. */
    double test_calls, *test_paths;
    double *log_scales; /* of each tilt */
    double *exponents;  /* [tilt * mode_count + mode] */
} ll_plan;

static inline double *ll_exponents_of(const ll_plan *plan, int tilt)
{
    return plan->exponents + (size_t)tilt * plan->mode_count;
}

/* Numbers each class's call and time congestion. */
static inline int ll_loss_of(int class, ll_measure congestion)
{
    return 2 * class + (congestion == LL_TIME_CONGESTION);
}

static inline int ll_loss_count(const ll_plan *plan)
{
    return 2 * plan->class_count;
}

/* A plan with room for LL_MOST_TILTS, and the one tilt that changes nothing. False when out of
 * memory. */
bool ll_plan_init(ll_plan *plan, int class_count, int mode_count, ll_arena *arena);

/* False when out of memory. */
bool ll_plan_pack(const ll_plan *plan, ll_setup *setup);

/* Points into the set-up. */
ll_plan ll_plan_of(ll_setup setup);

#endif
