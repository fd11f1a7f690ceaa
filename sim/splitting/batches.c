#include "sim/splitting/batches.h"

#include "model/limits.h"

#include <math.h>

enum { MOST_TABLED_SIZES = 8192 }; /* of all modes together */

/* No factor is larger than e to this power, so that weights stay within a double's range. */
static const double largest_log_factor = 190;

static const ll_batch_sizes *sizes_of(const ll_batch_steering *self)
{
    return &self->link->classes[self->class].sizes;
}

static const double *raise_of(const ll_batch_steering *self, int mode)
{
    return ll_nth_row(self->raise, self->link->classes[self->class].first_mode + mode, self->width);
}

static void multiply(const ll_batch_steering *self, double *to, const double *row, const double *by)
{
    const double largest = exp(largest_log_factor);
    for (int i = 0; i < self->width; i++)
        to[i] = row[i] * by[i] < largest ? row[i] * by[i] : largest;
}

static void list_powers(const ll_batch_steering *self, int mode)
{
    const int width = self->width;
    for (int i = 0; i < width; i++)
        self->powers[mode][i] = 1;
    for (int size = 1; size <= self->longest; size++) {
        double *power = ll_nth_row(self->powers[mode], size, width);
        double *sum = ll_nth_row(self->power_sums[mode], size, width);
        multiply(self, power, power - width, raise_of(self, mode));
        for (int i = 0; i < width; i++)
            sum[i] = sum[i - width] + sizes_of(self)->exactly[size] * power[i];
    }
}

bool ll_batch_steering_init(ll_batch_steering *self, const ll_split_link *link, int class,
                            double *raise, int width, ll_arena *arena)
{
    int batch_modes = 0;
    for (int m = 0; m < link->mode_count; m++)
        batch_modes += link->classes[link->modes[m].class].has_batches;
    const int modes = link->classes[class].mode_count, last = link->classes[class].sizes.last;
    *self = (ll_batch_steering){
        .link = link,
        .class = class,
        .width = width,
        .powers = LL_NEW(arena, double *, modes),
        .power_sums = LL_NEW(arena, double *, modes),
        .longest = (int)fmin(last, (double)MOST_TABLED_SIZES / batch_modes),
        .shares = LL_NEW(arena, double, width),
        .lead = LL_NEW(arena, double, width),
        .factors = LL_NEW(arena, double, last + 1),
        .sums = LL_NEW(arena, double, last + 1),
    };
    self->raise = raise;
    for (int m = 0; !arena->failed && m < modes; m++) {
        self->powers[m] = LL_NEW(arena, double, (size_t)(self->longest + 1) * width);
        self->power_sums[m] = LL_NEW(arena, double, (size_t)(self->longest + 1) * width);
        if (!arena->failed)
            list_powers(self, m);
    }
    return !arena->failed;
}

static double from_table(const ll_batch_steering *self, double *const *tables, int size)
{
    return ll_dot_rows(self->shares, ll_nth_row(tables[self->mode], size, self->width),
                       self->width);
}

static void list_sizes(ll_batch_steering *self, int *by_mode)
{
    multiply(self, self->lead, self->shares,
             ll_nth_row(self->powers[self->mode], self->tabled, self->width));
    by_mode[self->mode] -= self->tabled;
    for (int size = self->tabled + 1, mode = self->mode; size <= self->room; size++) {
        while (by_mode[mode] == 0)
            mode++;
        by_mode[mode]--;
        self->factors[size] = ll_dot_rows(self->lead, raise_of(self, mode), self->width);
        self->sums[size] =
            self->sums[size - 1] + sizes_of(self)->exactly[size] * self->factors[size];
        multiply(self, self->lead, self->lead, raise_of(self, mode));
    }
}

void ll_steer_batches(ll_batch_steering *self, const ll_split_state *state, const double *terms,
                      double importance)
{
    const double scale = 1 / importance;
    for (int i = 0; i < self->width; i++)
        self->shares[i] = scale * terms[i];
    int by_mode[LL_MAX_MODES];
    self->room = ll_batch_room(self->link, state, self->class, by_mode);
    for (self->mode = 0; self->room > 0 && by_mode[self->mode] == 0;)
        self->mode++;
    self->tabled = by_mode[self->mode] < self->longest ? by_mode[self->mode] : self->longest;
    self->factors[self->tabled] = from_table(self, self->powers, self->tabled);
    self->sums[self->tabled] = from_table(self, self->power_sums, self->tabled);
    if (self->room > self->tabled)
        list_sizes(self, by_mode);
    self->rest_factor =
        self->link->classes[self->class].is_all_or_none ? 1 : self->factors[self->room];
    self->factor = self->sums[self->room] + sizes_of(self)->above[self->room] * self->rest_factor;
}

int ll_batch_size_above(const ll_batch_sizes *sizes, int least, double uniform)
{
    const double point = uniform * sizes->above[least];
    int low = least, high = sizes->last + 1;
    while (high - low > 1) {
        /* Small sizes are the usual ones, so the search doubles before it halves. */
        const int middle = 2 * low + 1 < high ? 2 * low + 1 : (low + high) / 2;
        *(sizes->above[middle] <= point ? &high : &low) = middle;
    }
    return high;
}

static double sum_up_to(const ll_batch_steering *self, int size)
{
    return size < self->tabled ? from_table(self, self->power_sums, size) : self->sums[size];
}

int ll_draw_steered_size(const ll_batch_steering *self, ll_xoshiro *random, double *factor)
{
    const double point = ll_unit_interval(ll_xoshiro_next(random)) * self->factor;
    if (point >= self->sums[self->room]) {
        *factor = self->rest_factor;
        return ll_batch_size_above(sizes_of(self), self->room,
                                   ll_unit_interval(ll_xoshiro_next(random)));
    }
    int low = 0, high = self->room;
    while (high - low > 1) {
        const int middle = 2 * low + 1 < high ? 2 * low + 1 : (low + high) / 2;
        *(point < sum_up_to(self, middle) ? &high : &low) = middle;
    }
    *factor = high < self->tabled ? from_table(self, self->powers, high) : self->factors[high];
    return high;
}
