/* Erlang's formula for any real number of trunks, and the traffic that overflows from them. */
#ifndef LL_ANALYTIC_ROUTES_ERLANG_H
#define LL_ANALYTIC_ROUTES_ERLANG_H

typedef struct {
    double lost, admitted; /* E(n, A) and 1 - E(n, A). The first is 0 below about 1e-290 */
    double idle;           /* the mean of the free trunks, n - A (1 - E) */
} ll_trunks;

/* E(n, A) = A^n e^-A / Gamma(n + 1, A), for n and A of at least 0. */
ll_trunks ll_erlang(double trunks, double load);

/* The calls that some traffic would have in progress on a link without end. */
typedef struct {
    double mean;
    double excess; /* Z - 1, where the peakedness Z is their variance over their mean */
} ll_moments;

/* Riordan's moments of the overflow: m = A E(n, A) and v = m (1 - m + A / (n + 1 - A + m)). */
ll_moments ll_overflow(double trunks, double load);

/* The n at which E(n, A) is this blocking, which must be above 0, as must the load. */
double ll_trunks_for_blocking(double blocking, double load);

/* Wilkinson's equivalent group: the n* and A* whose overflow has these moments. */
void ll_equivalent_group(ll_moments overflow, double *trunks, double *load);

/* The most steps that either of those two searches takes, near so many trunks. */
double ll_trunk_search_steps(double trunks);

#endif
