#include "sim/splitting/plan.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
    CLASSES,
    MODES,
    TILTS,
    HOME,
    UNIT,
    REACH,
    LEGS_PER_TIME,
    CALLS_PER_LEG,
    FIRST_CALLS,
    TEST_CALLS,
    ARRAYS
};

bool ll_plan_init(ll_plan *plan, int class_count, int mode_count, ll_arena *arena)
{
    *plan = (ll_plan){
        .class_count = class_count,
        .mode_count = mode_count,
        .tilt_count = 1,
        .home = 1,
        .unit = 1,
        .calls_per_leg = 1,
        .first_calls = 1,
        .test_calls = 1,
        .log_scales = LL_NEW(arena, double, LL_MOST_TILTS),
        .exponents = LL_NEW(arena, double, (size_t)mode_count *LL_MOST_TILTS),
    };
    plan->test_paths = LL_NEW(arena, double, ll_loss_count(plan));
    return !arena->failed;
}

static int packed_size(const ll_plan *plan)
{
    return ARRAYS + ll_loss_count(plan) + plan->tilt_count * (1 + plan->mode_count);
}

bool ll_plan_pack(const ll_plan *plan, ll_setup *setup)
{
    double *values = malloc((size_t)packed_size(plan) * sizeof *values);
    if (!values)
        return false;
    *setup = (ll_setup){values, packed_size(plan)};
    values[CLASSES] = plan->class_count;
    values[MODES] = plan->mode_count;
    values[TILTS] = plan->tilt_count;
    values[HOME] = plan->home;
    values[UNIT] = plan->unit;
    values[REACH] = plan->reach;
    values[LEGS_PER_TIME] = plan->legs_per_time;
    values[CALLS_PER_LEG] = plan->calls_per_leg;
    values[FIRST_CALLS] = plan->first_calls;
    values[TEST_CALLS] = plan->test_calls;
    const ll_plan packed = ll_plan_of(*setup);
    const size_t tilts = (size_t)plan->tilt_count;
    memcpy(packed.test_paths, plan->test_paths, ll_loss_count(plan) * sizeof *values);
    memcpy(packed.log_scales, plan->log_scales, tilts * sizeof *values);
    memcpy(packed.exponents, plan->exponents, tilts * plan->mode_count * sizeof *values);
    return true;
}

ll_plan ll_plan_of(ll_setup setup)
{
    assert(setup.count >= ARRAYS);
    double *values = setup.values;
    ll_plan plan = {
        .class_count = (int)values[CLASSES],
        .mode_count = (int)values[MODES],
        .tilt_count = (int)values[TILTS],
        .home = values[HOME],
        .unit = values[UNIT],
        .reach = values[REACH],
        .legs_per_time = values[LEGS_PER_TIME],
        .calls_per_leg = values[CALLS_PER_LEG],
        .first_calls = values[FIRST_CALLS],
        .test_calls = values[TEST_CALLS],
        .test_paths = values + ARRAYS,
    };
    assert(setup.count == packed_size(&plan));
    plan.log_scales = plan.test_paths + ll_loss_count(&plan);
    plan.exponents = plan.log_scales + plan.tilt_count;
    return plan;
}
