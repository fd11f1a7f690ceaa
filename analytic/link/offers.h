/* A link with a product form, as its two algorithms see it. Bandwidths and occupancies count
 * units of the bandwidths' greatest common divisor. */
#ifndef LL_ANALYTIC_LINK_OFFERS_H
#define LL_ANALYTIC_LINK_OFFERS_H

#include "analytic/link/state.h"
#include "analytic/series.h"

/* One class, or all the plain Poisson classes of one bandwidth. */
typedef struct {
    ll_arrivals arrivals;
    int bandwidth, class_index;
    /* Of a counted class, summed over the states' weights: its calls, those times the compression
     * r, and its offered and lost calls as multiples of the load. */
    ll_wide calls, served, offered, lost;
    ll_wide total, blocked; /* the weights of all states, and of those that would refuse it */
} ll_offer;

typedef struct {
    const ll_link *link;
    /* First the open offers, and then the counted ones, which have finite sources or a limit. Each
     * part is by rising bandwidth. */
    ll_offer *offers;
    int open_count, count;
    const atomic_bool *stop; /* once it is set, the algorithms leave their results unfinished */
    int unit, ceiling;       /* the highest occupancy is ceiling x unit */
    bool compresses;         /* the highest occupancy exceeds the capacity */
    bool shares_speed;       /* and the calls are elastic */
    double doubt;      /* ll_doubt(): how far limits may put the mean occupancy from its estimate */
    ll_series weights; /* the result: G(j), without the slowing of elastic calls */
} ll_sharing;

/* The occupancies that some offers reach with any weight that a double could show. */
typedef struct {
    int first, last, step;
} ll_window;

/* The tilt t at which loads a e^(t b) would fill the link to this mean occupancy. */
double ll_tilt(const ll_sharing *sharing, double occupancy);
double ll_doubt(const ll_sharing *sharing, double tilt);
ll_window ll_window_of(const ll_sharing *sharing, double tilt, int first_offer, int end_offer);

/* G(0..last) of the first `count` offers, which have no limits. With finite sources this subtracts,
 * and returns false rather than lose accuracy. Check the arena. */
bool ll_kaufman_roberts(ll_sharing *sharing, int count, int last, ll_arena *arena);
ll_cost ll_kaufman_roberts_cost(const ll_sharing *sharing, int count, int last);

/* `slowing` is each occupancy's extra weight, up to the ceiling. Check the arena. */
void ll_convolve_offers(ll_sharing *sharing, double tilt, ll_series slowing, ll_arena *arena);
ll_cost ll_convolution_cost(const ll_sharing *sharing, double tilt);

#endif
