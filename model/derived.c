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

static void add_class(const ratios *self, int k, double lost, double offered)
{
    const ll_class *class = &self->system->classes[k];
    /* Traffic congestion counts the attempts that would be made if no source were ever busy. A busy
     * source misses `a` of them for each admitted call, with `a` the load per idle source. Under
     * Pascal traffic, each admitted call adds 1 - 1/Z attempts instead. */
    const double withheld = class->sources != LL_POISSON ? class->rate * class->modes[0].holding
                                                         : -ll_pascal_gain(class);
    add(self, LL_OF_CLASS, k, LL_TRAFFIC_CONGESTION, lost, offered + withheld * (offered - lost));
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
        add_class(&self, k, amount[row], base[row]);
    }
}

static double attempt_rate(const ll_class *class, double blocking, double calls)
{
    const double gain = ll_pascal_gain(class), holding = class->modes[0].holding;
    if (class->sources != LL_POISSON)
        return class->rate * (class->sources - calls);
    if (gain > 0)
        return class->rate * (1 - gain) + calls * gain / holding;
    return class->rate / (1 - class->redial.probability * blocking);
}

bool ll_derive_values(const ll_system *system, double *values)
{
    double *amount = calloc(2 * (size_t)system->row_count + 1, sizeof *amount);
    if (!amount)
        return false;
    double *base = amount + system->row_count;
    for (int k = 0; k < system->class_count; k++) {
        if (system->classes[k].rate == 0)
            continue;
        const int row = ll_row_of(system, LL_OF_CLASS, k, LL_CALL_CONGESTION);
        base[row] = attempt_rate(&system->classes[k], values[row],
                                 values[ll_row_of(system, LL_OF_CLASS, k, LL_MEAN_CALLS)]);
        amount[row] = values[row] * base[row];
    }
    ll_derive_tally(system, amount, base);
    for (int r = system->row_index.measured_count; r < system->row_count; r++)
        values[r] = base[r] > 0 ? fmin(1, amount[r] / base[r]) : NAN;
    free(amount);
    return true;
}
