#include "sim/vector/tally.h"

#include "model/admission.h"

#include <math.h>

static void set(ll_tally *tally, int row, double amount, double base)
{
    if (row == LL_NO_ROW)
        return;
    tally->amount[row] = amount;
    tally->base[row] = base;
}

static int class_row(const ll_system *system, int index, ll_measure measure)
{
    return ll_row_of(system, LL_OF_CLASS, index, measure);
}

static void tally_congestion(const ll_ensemble *ensemble, const ll_lane_class *class,
                             const ll_system *system, ll_tally *tally)
{
    const double blocked = class->leader->blocked.total;
    const double lost = class->rate * (class->has_fixed_rate ? blocked : class->losing.total);
    set(tally, class_row(system, class->index, LL_CALL_CONGESTION), lost,
        ll_ensemble_offered(ensemble, class));
    set(tally, class_row(system, class->index, LL_TIME_CONGESTION), blocked, ensemble->time.total);
}

static void tally_mode_shares(const ll_ensemble *ensemble, const ll_lane_class *class,
                              const ll_system *system, ll_tally *tally)
{
    const int first = class_row(system, class->index, LL_MODE_SHARE);
    const double scale = (class->has_batches ? 1 : ensemble->stride) * class->rate;
    double admitting = 0;
    for (int m = 0; m < class->mode_count; m++)
        admitting += class->modes[m].admitting.total;
    for (int m = 0; first != LL_NO_ROW && m < class->mode_count; m++)
        set(tally, first + m, scale * class->modes[m].admitting.total, scale * admitting);
}

/* Returns the integral of the units that the class uses. */
static double tally_service(const ll_ensemble *ensemble, const ll_lane_class *class,
                            const ll_system *system, ll_tally *tally)
{
    double call_time = 0, unit_time = 0, departures = 0;
    for (int m = 0; m < class->mode_count; m++) {
        const ll_lane_mode *mode = &class->modes[m];
        const double holding = system->classes[class->index].modes[m].holding;
        const double held = ensemble->stride * mode->held.total;
        const double used =
            class->kind == LL_STREAM ? held : ensemble->stride * mode->granted.total;
        call_time += held / mode->bandwidth;
        unit_time += used;
        departures += (mode->slowed ? used : held) / mode->bandwidth / holding;
    }
    set(tally, class_row(system, class->index, LL_MEAN_CALLS), call_time, tally->duration);
    set(tally, class_row(system, class->index, LL_SERVICE_TIME), call_time, departures);
    set(tally, class_row(system, class->index, LL_GRANTED_BANDWIDTH), unit_time, call_time);
    return unit_time;
}

void ll_ensemble_tally(const ll_ensemble *ensemble, const ll_system *system, ll_tally *tally)
{
    tally->duration = ensemble->stride * ensemble->sampled_time.total;
    double unit_time = 0;
    for (int k = 0; k < ensemble->class_count; k++) {
        tally_congestion(ensemble, &ensemble->classes[k], system, tally);
        tally_mode_shares(ensemble, &ensemble->classes[k], system, tally);
        unit_time += tally_service(ensemble, &ensemble->classes[k], system, tally);
    }
    /* On a link that is always full, rounding could pass the capacity. */
    set(tally, ll_row_of(system, LL_OF_LINK, 0, LL_UTILIZATION),
        fmin(unit_time, ensemble->capacity * tally->duration), tally->duration);
}

void ll_tally_without_traffic(const ll_system *system, ll_tally *tally)
{
    tally->duration = tally->occupancy[0] = 1;
    for (int k = 0; k < system->class_count; k++) {
        const bool blocked = ll_admit(system->links, &system->classes[k], 0, 0) == LL_LOST;
        set(tally, class_row(system, k, LL_TIME_CONGESTION), blocked, 1);
        set(tally, class_row(system, k, LL_MEAN_CALLS), 0, 1);
    }
    set(tally, ll_row_of(system, LL_OF_LINK, 0, LL_UTILIZATION), 0, 1);
}
