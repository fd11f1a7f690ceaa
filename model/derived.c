#include "model/derived.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    const ll_system *system;
    double *amount, *base;
} ratios;

static void add(const ratios *self, ll_subject of, int index, ll_measure measure, double amount,
                double base)
{
    const int row = ll_row_of(self->system, of, index, measure);
    if (row == LL_NO_ROW)
        return;
    self->amount[row] += amount;
    self->base[row] += base;
}

static void add_to_group(const ratios *self, int group, double bandwidth, double lost,
                         double offered)
{
    add(self, LL_OF_GROUP, group, LL_OVERALL_CALL_CONGESTION, lost, offered);
    add(self, LL_OF_GROUP, group, LL_OVERALL_BANDWIDTH_CONGESTION, bandwidth * lost,
        bandwidth * offered);
}

static void add_class(const ratios *self, int k, double lost, double admitted, double offered)
{
    const ll_class *class = &self->system->classes[k];
    /* Traffic congestion counts the attempts that would be made if no source were ever busy. A busy
     * source misses `a` of them for each admitted call, with `a` the load per idle source. Under
     * Pascal traffic, each admitted call adds 1 - 1/Z attempts instead. */
    const double withheld = class->sources != LL_POISSON ? class->rate * class->modes[0].holding
                                                         : -ll_pascal_gain(class);
    add(self, LL_OF_CLASS, k, LL_TRAFFIC_CONGESTION, lost, offered + withheld * admitted);
    /* Attempts that are not redials are fresh calls. */
    const double redials = class->redial.probability * lost;
    add(self, LL_OF_CLASS, k, LL_GIVEN_UP, lost - redials, offered - redials);

    const int bandwidth = class->own_bandwidth ? class->own_bandwidth : class->modes[0].bandwidth;
    const int group = self->system->row_index.group_of[k];
    add_to_group(self, LL_ALL, bandwidth, lost, offered);
    if (group != LL_ALL)
        add_to_group(self, group, bandwidth, lost, offered);
}

void ll_derive_tally(const ll_system *system, double *amount, double *base)
{
    for (int r = system->row_index.measured_count; r < system->row_count; r++)
        amount[r] = base[r] = 0;
    const ratios self = {system, amount, base};
    for (int k = 0; k < system->class_count; k++) {
        const int row = ll_row_of(system, LL_OF_CLASS, k, LL_CALL_CONGESTION);
        add_class(&self, k, amount[row], base[row] - amount[row], base[row]);
    }
}

static double value_of(const ll_system *system, const double *values, int k, ll_measure measure)
{
    return values[ll_row_of(system, LL_OF_CLASS, k, measure)];
}

/* Of an admitted call. NaN if none ever is. */
static double mean_stay(const ll_system *system, const double *values, int k)
{
    if (ll_row_of(system, LL_OF_CLASS, k, LL_SERVICE_TIME) != LL_NO_ROW)
        return value_of(system, values, k, LL_SERVICE_TIME);
    const ll_class *class = &system->classes[k];
    const int shares = ll_row_of(system, LL_OF_CLASS, k, LL_MODE_SHARE);
    double stay = 0;
    for (int m = 0; m < class->mode_count; m++)
        stay += (shares == LL_NO_ROW ? 1 : values[shares + m]) * class->modes[m].holding;
    return stay;
}

/* In overload nearly all sources are busy, or nearly all their attempts fail. Then the idle share,
 * or the admitted one, is a difference without digits, and Little's law gives it from the other. */
static void add_finite_sources(const ratios *self, const double *values, int k)
{
    const ll_class *class = &self->system->classes[k];
    const double blocking = value_of(self->system, values, k, LL_CALL_CONGESTION);
    const double calls = value_of(self->system, values, k, LL_MEAN_CALLS);
    const double idle = class->sources - calls;
    const double stay = mean_stay(self->system, values, k), admitted = stay > 0 ? calls / stay : 0;
    const bool is_crowded = admitted > 0 && idle < (1 - blocking) * calls;
    const double offered = is_crowded ? admitted / (1 - blocking) : class->rate * idle;
    add_class(self, k, blocking * offered, admitted, offered);
}

static void add_endless_sources(const ratios *self, const double *values, int k)
{
    const ll_class *class = &self->system->classes[k];
    const double blocking = value_of(self->system, values, k, LL_CALL_CONGESTION);
    const double calls = value_of(self->system, values, k, LL_MEAN_CALLS);
    const double gain = ll_pascal_gain(class);
    const double offered = gain > 0
                               ? class->rate * (1 - gain) + calls * gain / class->modes[0].holding
                               : class->rate / (1 - class->redial.probability * blocking);
    add_class(self, k, blocking * offered, (1 - blocking) * offered, offered);
}

bool ll_derive_values(const ll_system *system, double *values)
{
    double *amount = calloc(2 * (size_t)system->row_count + 1, sizeof *amount);
    if (!amount)
        return false;
    double *base = amount + system->row_count;
    const ratios self = {system, amount, base};
    for (int k = 0; k < system->class_count; k++)
        if (system->classes[k].rate > 0)
            (system->classes[k].sources == LL_POISSON ? add_endless_sources
                                                      : add_finite_sources)(&self, values, k);
    for (int r = system->row_index.measured_count; r < system->row_count; r++)
        values[r] = base[r] > 0 ? fmin(1, amount[r] / base[r]) : NAN;
    free(amount);
    return true;
}
