#include "src/size/largest.h"

#include "src/size/bounds.h"
#include "src/size/guess.h"

#include <math.h>

#define FINEST_STEP 0.005
#define COARSEST_STEP 0.05
/* What each look may spend, and how many times the answer it reaches where no bound ends it. */
#define MOST_LOOKING_STEPS 3e8
#define REACH 20.0
/* Fewer trials than this would show too little to be worth their time. */
enum { LEAST_LOOKS = 10 };

/* Blocking has a hump each time that narrow calls displace a wide one. Their own spread smooths
 * the humps out unless these lie at least 4 / (wide over narrow) apart, relatively. */
double ll_traffic_ratio(const ll_trial *trial)
{
    double narrowest = trial->widest;
    for (int k = 0; k < trial->system.class_count; k++) {
        const ll_class *class = &trial->system.classes[k];
        narrowest = fmin(narrowest, class->modes[class->mode_count - 1].bandwidth);
    }
    return 1 + fmax(FINEST_STEP, fmin(COARSEST_STEP, narrowest / trial->widest));
}

typedef struct {
    double found;   /* the first amount with the verdict that was sought, or NaN */
    bool is_proved; /* there is none further on */
} look;

/* Goes up for an amount that meets the targets, or down for one that misses. */
static ll_status look_from(ll_trial *trial, const ll_dial *dial, double start, bool goes_up,
                           look *seen, ll_error *error)
{
    const double ratio = goes_up ? ll_traffic_ratio(trial) : 1 / ll_traffic_ratio(trial);
    const double cost = trial->cost;
    *seen = (look){NAN, false};
    if (cost * LEAST_LOOKS > MOST_LOOKING_STEPS)
        return LL_OK;
    double spent = 0;
    for (double amount = start; (spent += cost) <= MOST_LOOKING_STEPS;) {
        amount = ll_dial_beyond(dial, amount, amount * ratio);
        seen->is_proved = amount > dial->risky_end || amount < dial->safe_end;
        if (seen->is_proved || amount > start * REACH || amount < start / REACH)
            break;
        dial->turn(trial, amount);
        seen->is_proved = goes_up && ll_is_overloaded(&trial->system, 1, trial->link_units);
        if (seen->is_proved)
            break;
        const ll_status status = ll_trial_solve(trial, error);
        if (status != LL_OK || trial->last.is_simulated)
            return ll_is_fatal(status) ? status : LL_OK;
        if (ll_trial_passes(trial) == goes_up) {
            seen->found = amount;
            break;
        }
    }
    return LL_OK;
}

ll_status ll_find_largest(ll_trial *trial, ll_dial dial, ll_size_findings *findings,
                          ll_crossing *crossing, ll_error *error)
{
    /* Blocking answers to a share more traffic about as it does to that share less capacity. */
    ll_guess guess;
    dial.turn(trial, dial.start);
    LL_TRY(ll_guess_capacity(trial, &guess, error));
    dial.step = dial.start * fmin(1, guess.step / guess.capacity);
    findings->has_homed = true;
    look above = {dial.start, false}, below;
    for (ll_dial rest = dial; !isnan(above.found); rest.safe_end = rest.start = above.found) {
        LL_TRY(ll_home_in(trial, rest, crossing, error));
        if (isnan(crossing->misses) || trial->last.is_simulated)
            return LL_OK;
        const double from = isnan(crossing->meets) ? dial.start : crossing->misses;
        LL_TRY(look_from(trial, &dial, from, true, &above, error));
    }
    findings->has_homed = !above.is_proved;
    if (!isnan(crossing->meets)) {
        LL_TRY(look_from(trial, &dial, crossing->meets, false, &below, error));
        findings->failing_amount = isnan(below.found) ? 0 : below.found;
    }
    dial.turn(trial, isnan(crossing->meets) ? dial.safe_end : crossing->meets);
    return ll_trial_solve(trial, error);
}
