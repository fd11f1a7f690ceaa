/* The reservations that meet the targets on the least capacity. Some class reserves nothing, since
 * units that every class leaves free are better not bought. */
#include "src/size/searches.h"

#include "analytic/common.h"
#include "src/size/homing.h"

#include <math.h>

/* What trying every combination of reservations may spend, in a trial's steps. */
#define MOST_EXHAUSTIVE_STEPS 1e9
/* Steps that each reserved unit adds to a trial, for each class. */
#define STEPS_PER_RESERVED_UNIT 20.0
/* An answer that a dearer truth finds wrong is mended, not sought afresh. */
#define MOST_AFRESH_STEPS 2e6
enum { MOST_MENDING_TRIALS = 100 };

typedef struct {
    ll_trial *trial;
    int bound;     /* on the capacity */
    int capacity;  /* the least so far */
    int *reserved; /* with these reservations */
    ll_error *error;
} search;

static int *reservation_of(const search *self, int k)
{
    return &self->trial->system.classes[k].route.reservation;
}

static void keep(search *self)
{
    self->capacity = self->trial->link->capacity;
    for (int k = 0; k < self->trial->system.class_count; k++)
        self->reserved[k] = *reservation_of(self, k);
}

static bool misses(const ll_trial *trial, int k)
{
    return ll_verdict_of(trial, k) != LL_MET;
}

/* Each class has a ceiling, T - t. This raises the ceilings of the classes that miss their targets
 * by one unit, or of all if none does, and the capacity with the highest. */
static void raise_once(const search *self)
{
    ll_trial *trial = self->trial;
    const int count = trial->system.class_count, limit = trial->link->limit;
    bool must_grow = false;
    for (int k = 0; k < count; k++)
        must_grow |= misses(trial, k) && *reservation_of(self, k) == 0;
    if (must_grow)
        ll_trial_set_capacity(trial, trial->link->capacity + 1);
    for (int k = 0; k < count; k++)
        *reservation_of(self, k) +=
            trial->link->limit - limit - (misses(trial, k) || ll_trial_passes(trial));
}

/* Starts from ceilings that are too low. If raising one never helped another class, this would end
 * at the least ceilings; in multirate systems it ends near them. */
static ll_status raise_ceilings(search *self)
{
    ll_trial *trial = self->trial;
    const int count = trial->system.class_count;
    ll_trial_set_capacity(trial, self->bound);
    const int start = (int)fmin(trial->link->limit, 2 * sqrt((double)self->bound * trial->widest));
    for (int k = 0; k < count; k++)
        *reservation_of(self, k) = start;
    LL_TRY(ll_trial_forecast(trial, self->error));
    ll_trial_expect(trial, count * (start + self->capacity - self->bound));
    while (trial->link->capacity < self->capacity) {
        LL_TRY(ll_trial_probe(trial, self->error));
        bool has_none = false;
        for (int k = 0; k < count; k++)
            has_none |= *reservation_of(self, k) == 0;
        if (ll_trial_passes(trial) && has_none) {
            keep(self);
            break;
        }
        raise_once(self);
    }
    return LL_OK;
}

static ll_status mend(const search *self)
{
    ll_trial_expect(self->trial, LL_HOMING_TRIALS);
    for (int trials = 0; trials < MOST_MENDING_TRIALS; trials++) {
        LL_TRY(ll_trial_solve(self->trial, self->error));
        if (ll_trial_passes(self->trial))
            return LL_OK;
        LL_TRY(ll_check_resolved(self->trial, self->error));
        raise_once(self);
    }
    return ll_fail(self->error, LL_FAILED, "%d more trials found no reservations that do",
                   MOST_MENDING_TRIALS);
}

/* Every combination is far too many to simulate. */
static ll_status refuse_simulation(ll_trial *trial, ll_error *error)
{
    LL_TRY(ll_trial_forecast(trial, error));
    if (!trial->forecast.is_simulated)
        return LL_OK;
    return ll_fail_advising(error, LL_NOT_APPLICABLE,
                            ll_say("--for reservation needs a formula or a small exact chain, "
                                   "since it would take thousands of simulations"),
                            ll_say("sweep the reservations with `losslab run`"));
}

/* Steps through the combinations up to `most` in which class `first` is the first with none. */
static bool next_combination(const search *self, int first, int most)
{
    for (int k = 0; k < self->trial->system.class_count; k++) {
        int *reservation = reservation_of(self, k);
        if (k == first)
            continue;
        if (++*reservation <= most)
            return true;
        *reservation = k < first;
    }
    return false;
}

static ll_status try_all_at(search *self, int capacity, int most)
{
    ll_trial *trial = self->trial;
    ll_trial_set_capacity(trial, capacity);
    most = ll_min(most, trial->link->limit);
    for (int first = 0; first < trial->system.class_count; first++) {
        for (int k = 0; k < trial->system.class_count; k++)
            *reservation_of(self, k) = k < first;
        do {
            LL_TRY(ll_trial_probe(trial, self->error));
            if (ll_trial_passes(trial)) {
                keep(self);
                return LL_OK;
            }
        } while (next_combination(self, first, most));
    }
    return LL_OK;
}

/* The largest reservation up to which all combinations can be afforded. */
static int affordable_reach(const search *self, double cost)
{
    const ll_trial *trial = self->trial;
    const int count = trial->system.class_count, limit = ll_trial_limit(trial, self->capacity);
    int most = 0;
    while (most < limit) {
        const double combinations = pow(most + 2, count) - pow(most + 1, count);
        const double each = cost + STEPS_PER_RESERVED_UNIT * count * most;
        if (!(combinations * each * (self->capacity - self->bound) <= MOST_EXHAUSTIVE_STEPS))
            break;
        most++;
    }
    return most;
}

/* Reserves no more than is needed, which spares the classes with loose targets. */
static ll_status trim(const search *self)
{
    ll_trial *trial = self->trial;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (int k = 0; k < trial->system.class_count; k++) {
            int *reservation = reservation_of(self, k);
            for (int cut = *reservation; cut > 0; cut = ll_min(cut, *reservation)) {
                *reservation -= cut;
                LL_TRY(ll_trial_probe(trial, self->error));
                has_changed |= ll_trial_passes(trial);
                if (!ll_trial_passes(trial)) {
                    *reservation += cut;
                    cut /= 2;
                }
            }
        }
    }
    return LL_OK;
}

ll_status ll_find_reservations(ll_trial *trial, ll_size_findings *findings, ll_error *error)
{
    const int count = trial->system.class_count;
    search self = {trial, ll_capacity_bound(trial), 0, LL_NEW(&trial->arena, int, count), error};
    if (!self.reserved)
        return ll_no_memory(error);
    if (trial->is_near && (trial->last.is_simulated || trial->cost > MOST_AFRESH_STEPS)) {
        findings->has_homed = true;
        return mend(&self);
    }
    for (int k = 0; k < count; k++)
        *reservation_of(&self, k) = 0;
    ll_trial_set_capacity(trial, ll_min(self.bound, ll_trial_most_capacity(trial)));
    LL_TRY(refuse_simulation(trial, error));
    ll_size_findings plain = {0};
    LL_TRY(ll_find_least_capacity(trial, &plain, error));
    LL_TRY(refuse_simulation(trial, error));
    findings->has_strided = plain.has_strided;
    keep(&self);
    findings->plain_capacity = self.capacity;
    double cost = trial->cost;
    if (count > 1)
        LL_TRY(raise_ceilings(&self));
    cost = fmax(cost, trial->cost);

    const int most = findings->searched_to = affordable_reach(&self, cost);
    for (int capacity = self.bound; most > 0 && capacity < self.capacity; capacity++)
        LL_TRY(try_all_at(&self, capacity, most));
    findings->is_proved = most >= ll_trial_limit(trial, self.capacity - 1) || count == 1;

    ll_trial_set_capacity(trial, self.capacity);
    for (int k = 0; k < count; k++)
        *reservation_of(&self, k) = self.reserved[k];
    return trim(&self);
}
