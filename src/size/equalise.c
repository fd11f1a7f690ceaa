/* Classes that are blocked in the same states have the same time congestion. With one mode, or
 * with retries, that takes b + t to be the same for all, where b is the last mode's bandwidth. */
#include "src/size/searches.h"

#include "analytic/common.h"
#include "model/admission.h"

#include <math.h>

/* With these, whether one call is refused depends on the occupancy alone. */
enum {
    EQUALISED_FEATURES = LL_CLASSIC_LINK_FEATURES | LL_GENERAL_TIMES | LL_BATCHES |
                         LL_COMPLETE_BATCHES | LL_PASCAL | LL_REDIALS
};

static int mode_at(const ll_class *class, int occupancy)
{
    int mode = class->mode_count - 1;
    while (class->policy == LL_THRESHOLDS && mode > 0 && occupancy <= class->modes[mode].above)
        mode--;
    return mode;
}

/* The units that the class must leave free to be admitted up to occupancy `last` and never above
 * it; -1 if no number does that, as a threshold can make it. */
static int units_to_leave(const ll_class *class, int ceiling, int last)
{
    const int mode = mode_at(class, last);
    const int units = ceiling - last - class->modes[mode].bandwidth;
    for (int m = 1; class->policy == LL_THRESHOLDS && m < class->mode_count; m++) {
        const int above = class->modes[m].above;
        if (m <= mode ? above + class->modes[m - 1].bandwidth + units > ceiling
                      : above + 1 + class->modes[m].bandwidth + units <= ceiling)
            return -1;
    }
    return ll_max(units, -1);
}

static bool reserve_from(ll_trial *trial, int ceiling, int last)
{
    for (int k = 0; k < trial->system.class_count; k++) {
        ll_class *class = &trial->system.classes[k];
        const int64_t units = units_to_leave(class, ceiling, last);
        if (units < 0)
            return false;
        class->route.reservation = (int)(units * trial->link->limit / ceiling);
    }
    return true;
}

/* In s T / C + e <= T - t, a stream call's bandwidth counts T / C times. */
static double need_of(const ll_link *link, const ll_class *class)
{
    const double weight = class->kind == LL_STREAM ? (double)link->limit / link->capacity : 1;
    return weight * class->modes[class->mode_count - 1].bandwidth;
}

static ll_status check_link(const ll_trial *trial, ll_error *error)
{
    const ll_features others = ll_features_of(&trial->system) & ~EQUALISED_FEATURES;
    if (others)
        return ll_fail_advising(
            error, LL_NOT_APPLICABLE,
            ll_say("reservations cannot equalise blocking beside %s", ll_feature_words(others)),
            ll_say("add --target, to find the reservations that meet it"));
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_class *class = &trial->system.classes[k];
        const int room = class->kind == LL_STREAM ? trial->link->capacity : trial->link->limit;
        if (class->modes[class->mode_count - 1].bandwidth > room)
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("the calls of %s do not fit on the empty link, so equal "
                                           "blocking would lose every call",
                                           class->name),
                                    ll_say("give the link more capacity"));
    }
    return LL_OK;
}

ll_status ll_equalise(ll_trial *trial, ll_error *error)
{
    LL_TRY(check_link(trial, error));
    ll_system *system = &trial->system;
    const bool has_streams = ll_has_kind(system, LL_STREAM);
    const int ceiling = has_streams ? trial->link->capacity : trial->link->limit;
    for (int last = ceiling - 1; !(has_streams && ll_compresses(system)) && last >= 0; last--)
        if (reserve_from(trial, ceiling, last))
            return LL_OK;
    double greatest = 0;
    for (int k = 0; k < system->class_count; k++)
        greatest = fmax(greatest, need_of(trial->link, &system->classes[k]));
    for (int k = 0; k < system->class_count; k++)
        system->classes[k].route.reservation = (int)fmin(
            round(greatest - need_of(trial->link, &system->classes[k])), trial->link->limit);
    return LL_OK;
}
