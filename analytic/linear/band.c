#include "analytic/linear/band.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A wide band takes less room as a full matrix. */
static int stride_of(int size, int below, int above)
{
    return below + above < size ? below + above : size;
}

static size_t entries_of(int size, int stride)
{
    return (size_t)size * (stride + 1);
}

bool ll_band_init(ll_band *band, int size, int below, int above, ll_arena *arena)
{
    const int stride = stride_of(size, below, above);
    *band = (ll_band){size, below, above, stride, LL_NEW(arena, double, entries_of(size, stride)),
                      NULL};
    return band->rates != NULL;
}

double ll_band_bytes(double size, double below, double above)
{
    return sizeof(double) * size * (fmin(below + above, size) + 1);
}

void ll_band_clear(const ll_band *band)
{
    memset(band->rates, 0, entries_of(band->size, band->stride) * sizeof *band->rates);
}

static int first_within(int state, int distance)
{
    return state > distance ? state - distance : 0;
}

/* In pairs, which compilers turn into vector instructions at -O2. */
static void add_multiple(double *restrict sum, const double *restrict row, double factor, int count)
{
    int j = 0;
    for (; j + 2 <= count; j += 2) {
        sum[j] += factor * row[j];
        sum[j + 1] += factor * row[j + 1];
    }
    if (j < count)
        sum[j] += factor * row[j];
}

bool ll_band_remove(const ll_band *band, int k)
{
    double *row = ll_band_row(band, k);
    int low = first_within(k, band->below);
    while (low < k && row[low] == 0)
        low++;
    const double leak = band->leak ? band->leak[k] : 0;
    double down = leak;
    for (int j = low; j < k; j++)
        down += row[j];
    row[k] = fmax(down, DBL_MIN);
    const double inverse = 1 / row[k];
    for (int j = low; j < k; j++)
        row[j] *= inverse;
    for (int i = first_within(k, band->above); i < k; i++) {
        double *other = ll_band_row(band, i);
        if (other[k] > 0)
            add_multiple(other + low, row + low, other[k], k - low);
        if (band->leak)
            band->leak[i] += other[k] * (leak * inverse);
    }
    return down >= DBL_MIN;
}

bool ll_band_eliminate(const ll_band *band)
{
    bool is_sound = true;
    for (int k = band->size - 1; k >= (band->leak ? 0 : 1); k--)
        is_sound &= ll_band_remove(band, k);
    return is_sound;
}

/* A diverging iteration can hand over an infinite rate, which a wide number cannot hold. */
static double bounded(double rate)
{
    const double largest_factor = 0x1p880;
    return rate < largest_factor ? rate : largest_factor;
}

/* What enters a removed state goes on to the lower ones. */
static void pass_inflows_down(const ll_band *band, ll_wide *inflows)
{
    for (int k = band->size - 1; k > 0; k--) {
        const double *row = ll_band_row(band, k);
        for (int j = first_within(k, band->below); inflows[k].fraction > 0 && j < k; j++)
            if (row[j] > 0)
                inflows[j] = ll_wide_add(inflows[j], ll_wide_times(inflows[k], bounded(row[j])));
    }
}

void ll_band_weigh(const ll_band *band, ll_wide *weights)
{
    if (band->leak)
        pass_inflows_down(band, weights);
    else
        weights[0] = LL_WIDE_ONE;
    for (int k = band->leak ? 0 : 1; k < band->size; k++) {
        ll_wide inflow = band->leak ? weights[k] : LL_WIDE_ZERO;
        for (int i = first_within(k, band->above); i < k; i++) {
            const double rate = ll_band_row(band, i)[k];
            if (rate > 0)
                inflow = ll_wide_add(inflow, ll_wide_times(weights[i], bounded(rate)));
        }
        weights[k] = ll_wide_divide(inflow, ll_wide_make(bounded(ll_band_row(band, k)[k]), 0));
    }
}

void ll_shares_of(const ll_wide *weights, int count, double *shares)
{
    ll_wide total = LL_WIDE_ZERO;
    for (int i = 0; i < count; i++)
        total = ll_wide_add(total, weights[i]);
    for (int i = 0; i < count; i++)
        shares[i] = weights[i].fraction > 0 ? ll_wide_ratio(weights[i], total) : 0;
}
