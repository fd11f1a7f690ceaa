/* The logarithm of the blocking is nearly straight over a short way. So secants lead toward the
 * crossing, and once it is enclosed the Illinois form of regula falsi closes in. */
#include "src/size/homing.h"

#include "src/size/settings.h"
#include "src/size/studied.h"

#include <assert.h>
#include <math.h>

/* A secant between values that differ by less may be all noise, or lie on a stair's tread. */
#define LEAST_RISE 0.05
/* A move is at most this many steps, or times the move before. */
enum { MOST_STEPS = 4 };
/* After this many aimed moves, each is at least twice the last. */
enum { AIMED_MOVES = 3 };
/* Where a chain takes more steps, a few simulations show it where to start. */
#define GLANCED_STEPS 2e8
/* A target needs about this many losses before a simulation can confirm it. */
#define LOSSES_TO_CONFIRM 100

typedef struct {
    double place, height; /* the logarithm of the excess */
} sample;

/* The stops are numbered, and the search moves among those places. With 3 digits, 1.00 is at 0,
 * 9.99 at 899 and 10.0 at 900. */
static double first_mantissa(const ll_dial *dial)
{
    return pow(10, dial->digits - 1);
}

static double place_of(const ll_dial *dial, double amount)
{
    if (!dial->digits)
        return round(amount);
    const double decade = floor(log10(amount));
    return round(first_mantissa(dial) * (9 * decade + amount / pow(10, decade) - 1));
}

static double amount_at(const ll_dial *dial, double place)
{
    if (!dial->digits || isnan(place))
        return place;
    const double ninths = place / first_mantissa(dial), decade = floor(ninths / 9);
    return ll_with_digits((1 + ninths - 9 * decade) * pow(10, decade), dial->digits);
}

double ll_dial_beyond(const ll_dial *dial, double from, double toward)
{
    const double start = place_of(dial, from), end = place_of(dial, toward);
    return amount_at(dial, toward > from ? fmax(start + 1, end) : fmin(start - 1, end));
}

ll_status ll_check_resolved(const ll_trial *trial, ll_error *error)
{
    const int unseen = ll_unresolved_caller(trial);
    if (unseen == LL_UNNAMED)
        return LL_OK;
    const ll_caller *caller = &trial->callers[unseen];
    const ll_settings *settings = &trial->last.settings;
    const double bound = trial->last.readings[unseen].simulated.ci_high;
    const double calls = (double)settings->calls * LOSSES_TO_CONFIRM * bound / caller->target;
    return ll_fail_advising(error, LL_TOO_LARGE,
                            ll_say("the simulation is too short to confirm the target of %g for %s",
                                   caller->target, caller->name),
                            settings->replications < 2 ? ll_say("raise --replications")
                            : calls < LL_MAX_CALLS ? ll_say("it needs about --calls %.0e", calls)
                                                   : ll_say("raise --calls, or loosen the target"));
}

static ll_status take_sample(ll_trial *trial, const ll_dial *dial, double place, sample *taken,
                             ll_error *error)
{
    dial->turn(trial, amount_at(dial, place));
    LL_TRY(ll_trial_solve(trial, error));
    *taken = (sample){place, log(trial->excess)};
    return ll_check_resolved(trial, error);
}

/* How far to go from the last sample, while all have been on one side of the crossing. */
static double next_move(const ll_dial *dial, sample before, sample last, int moves)
{
    const double last_move = moves ? fabs(last.place - before.place) : 0;
    const double rise = moves ? fabs(before.height) - fabs(last.height) : 0;
    const double step = isfinite(rise) && rise > LEAST_RISE ? last_move / rise : dial->step;
    double move = fmin(fabs(last.height) * step, MOST_STEPS * fmax(dial->step, last_move));
    if (moves >= AIMED_MOVES)
        move = fmax(move, 2 * last_move);
    return fmax(1, last.height > 0 ? ceil(move) : floor(move));
}

static ll_status close_in(ll_trial *trial, const ll_dial *dial, sample *meets, sample *misses,
                          ll_error *error)
{
    const sample *moved_before = NULL;
    for (double gap; (gap = fabs(meets->place - misses->place)) > 1;) {
        const double share =
            isfinite(meets->height) ? meets->height / (meets->height - misses->height) : 0.5;
        const double move = fmin(fmax(1, floor(share * gap)), gap - 1);
        sample taken;
        LL_TRY(take_sample(trial, dial, meets->place + copysign(move, misses->place - meets->place),
                           &taken, error));
        sample *moved = taken.height > 0 ? misses : meets;
        *moved = taken;
        if (moved == moved_before)
            (moved == meets ? misses : meets)->height /= 2;
        /* A secant from a height of 0 would only ever creep. */
        if (moved == moved_before && meets->height == 0)
            meets->height = -INFINITY;
        moved_before = moved;
    }
    return LL_OK;
}

static ll_status find_crossing(ll_trial *trial, const ll_dial *dial, ll_crossing *crossing,
                               ll_error *error)
{
    const double low = fmin(dial->safe_end, dial->risky_end);
    const double high = fmax(dial->safe_end, dial->risky_end);
    sample before = {0}, last;
    LL_TRY(take_sample(trial, dial, dial->start, &last, error));
    for (int moves = 0; !moves || (before.height > 0) == (last.height > 0); moves++) {
        const bool misses = last.height > 0;
        const double end = misses ? dial->safe_end : dial->risky_end;
        if (last.place == end) {
            *crossing = (ll_crossing){misses ? NAN : end, misses ? end : NAN};
            return LL_OK;
        }
        const double move = copysign(next_move(dial, before, last, moves), end - last.place);
        before = last;
        LL_TRY(take_sample(trial, dial, fmax(low, fmin(last.place + move, high)), &last, error));
    }
    sample meets = last.height > 0 ? before : last, misses = last.height > 0 ? last : before;
    LL_TRY(close_in(trial, dial, &meets, &misses, error));
    *crossing = (ll_crossing){meets.place, misses.place};
    return take_sample(trial, dial, meets.place, &last, error);
}

static bool is_worth_a_glance(const ll_trial *trial)
{
    const ll_forecast *forecast = &trial->forecast;
    if (!trial->scenario || trial->is_near || forecast->method)
        return false;
    return forecast->is_simulated ? ll_can_be_brief(trial) : forecast->cost > GLANCED_STEPS;
}

/* A glance that fails costs nothing but its time. */
static ll_status start_by_simulation(ll_trial *trial, ll_dial *dial, ll_error *error)
{
    const ll_judge judge = trial->judge;
    trial->judge = LL_JUDGE_SIMULATION;
    trial->is_glancing = true;
    ll_crossing crossing;
    const ll_status status = find_crossing(trial, dial, &crossing, error);
    trial->judge = judge;
    trial->is_glancing = false;
    if (status == LL_OK && !isnan(crossing.meets))
        dial->start = crossing.meets;
    return ll_is_fatal(status) ? status : LL_OK;
}

ll_status ll_home_in(ll_trial *trial, ll_dial dial, ll_crossing *crossing, ll_error *error)
{
    assert(dial.step > 0);
    dial.step = fmax(1, place_of(&dial, dial.start + dial.step) - place_of(&dial, dial.start));
    dial.start = place_of(&dial, dial.start);
    dial.safe_end = place_of(&dial, dial.safe_end);
    dial.risky_end = place_of(&dial, dial.risky_end);
    dial.start = fmax(fmin(dial.safe_end, dial.risky_end),
                      fmin(dial.start, fmax(dial.safe_end, dial.risky_end)));
    dial.turn(trial, amount_at(&dial, dial.start));
    LL_TRY(ll_trial_forecast(trial, error));
    ll_trial_expect(trial, LL_HOMING_TRIALS);
    if (is_worth_a_glance(trial))
        LL_TRY(start_by_simulation(trial, &dial, error));
    LL_TRY(find_crossing(trial, &dial, crossing, error));
    *crossing =
        (ll_crossing){amount_at(&dial, crossing->meets), amount_at(&dial, crossing->misses)};
    return LL_OK;
}
