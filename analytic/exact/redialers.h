/* The law of the number of a batch's refused calls that will redial. Entry n is the chance of n,
 * and the last entry, `most`, is the chance of that many or more. The entries need not sum to 1. */
#ifndef LL_ANALYTIC_EXACT_REDIALERS_H
#define LL_ANALYTIC_EXACT_REDIALERS_H

typedef struct {
    double *chances;
    int most;
    double probability; /* that one refused call redials */
} ll_redialers;

/* One more call is refused. */
static inline void ll_refuse_one(const ll_redialers *law)
{
    for (int n = law->most - 1; n >= 0; n--) {
        law->chances[n + 1] += law->probability * law->chances[n];
        law->chances[n] *= 1 - law->probability;
    }
}

/* Sums the laws after 0, 1, 2, ... more refusals, weighed by 1, again, again^2, ... */
static inline void ll_refuse_repeatedly(const ll_redialers *law, double again)
{
    double from_below = 0;
    for (int n = 0; n <= law->most; n++) {
        const double stays = n < law->most ? again * (1 - law->probability) : again;
        law->chances[n] = (law->chances[n] + from_below) / (1 - stays);
        from_below = law->chances[n] * again * law->probability;
    }
}

/* Sets the law, given that r calls are refused with the chance refused[r], for r < count. */
static inline void ll_refuse_by_law(const ll_redialers *law, const double *refused, int count)
{
    for (int n = 0; n <= law->most; n++)
        law->chances[n] = 0;
    for (int r = count - 1; r >= 0; r--) {
        ll_refuse_one(law);
        law->chances[0] += refused[r];
    }
}

#endif
