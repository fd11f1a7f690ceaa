#include "sim/splitting/ladder.h"

#include <assert.h>
#include <math.h>

enum {
    LEAST_SUPPORT = 12, /* samples behind a rung, before the next one may rest on it */
    LEAST_ABOVE = 100,  /* or so many above it, on the occupancy, which its bands sample evenly */
    MOST_TRIES = 24,    /* in the search for one rung */
    MOST_GROWTH = 4     /* of the guess from one try to the next, at first */
};
/* In standard deviations (see ll_tilted_distance()), and to within a factor. */
static const double rung_distance = 0.8, rung_tolerance = 1.15;
static const double greatest_rarity = 140; /* about 1e-60 */
/* A ladder ends where this share of its states block. On a large link it ends sooner, once the
 * states press against the top: their density there times their standard deviation is then 0.48
 * for half a normal distribution, and 0.29 for a flat one. */
static const double ample_share = 0.3, ample_pressure = 0.35;
static const double saturated_share = 0.6; /* of a rung, in the fullest samples */
static const double scout_factor = 10;     /* by which it favours the next call more */
/* A class's own limit does not matter where it is this much rarer than a full link. */
static const double idle_limit_rarity = 8;
/* The occupancy's rungs only back up their approaches, which lead the paths better. */
static const double occupancy_emphasis = 0.1;

/* Where each call is a small part of the spread, the first rung's exponents are below this, and the
 * rungs are evenly spaced. A step so many times the first then means a barrier, or only that the
 * samples end. It is believed once a pilot has run with nearly that steepness. */
static const double smooth_exponent = 0.5, most_steepening = 1.5, tried_margin = 1.3;

typedef struct {
    ll_draft *draft;
    double *direction;                 /* of each mode. A state's level is direction . n */
    double *levels;                    /* of each sample */
    double tried_steepness, steepness; /* of earlier pilots, and of the last rung */
    ll_ladders found;
} climber;

/* Tries the tilt of this steepness. False if no mode's exponent could be any larger. */
static bool try_steepness(const climber *self, double steepness)
{
    bool can_steepen = false;
    for (int m = 0; m < self->draft->link->mode_count; m++) {
        const double exponent = steepness * self->direction[m];
        self->draft->exponents[m] = fmin(exponent, LL_LARGEST_EXPONENT);
        can_steepen |= exponent > 0 && exponent < LL_LARGEST_EXPONENT;
    }
    ll_try_tilt(self->draft);
    return can_steepen;
}

/* Finds the step in steepness from `below` to the next rung, and leaves that rung tried. False if
 * no steepness reaches other states, as the samples hold no fuller ones. */
static bool find_rung(const climber *self, const ll_tilted *below, double steepness, double *step)
{
    const ll_draft *draft = self->draft;
    const ll_tilted *tried = &draft->tilts[draft->plan->tilt_count];
    double low = 0, high = INFINITY;
    for (int tries = 1;; tries++) {
        const bool can_steepen = try_steepness(self, steepness + *step);
        const double distance = ll_tilted_distance(below, tried, draft->samples->count);
        const bool is_near = distance < rung_distance / rung_tolerance;
        if (is_near && !can_steepen)
            return false;
        if (tries == MOST_TRIES || (!is_near && distance < rung_distance * rung_tolerance))
            return true;
        *(is_near ? &low : &high) = *step;
        const double guess = *step * fmin(rung_distance / distance, MOST_GROWTH);
        if (isinf(high))
            *step = guess * (1 + tries) / 2;
        else
            *step = tries == 1 && guess > 0 ? guess : (low + high) / 2;
    }
}

/* Where a ladder leads: to the levels above `top`, which a call of this `width` cannot enter. */
typedef struct {
    double top, width;
    double most_rarity, emphasis; /* of its rungs */
    bool is_occupancy;
} goal;

static bool has_arrived(const climber *self, const ll_tilted *rung, goal to)
{
    const int count = self->draft->samples->count;
    const double mean = ll_tilted_mean(rung, self->levels, 1, count);
    double blocking = 0, variance = 0;
    for (int s = 0; s < count; s++) {
        const double share = rung->roots[s] * rung->roots[s];
        blocking += self->levels[s] > to.top ? share : 0;
        variance += share * (self->levels[s] - mean) * (self->levels[s] - mean);
    }
    return blocking >= ample_share || blocking / to.width * sqrt(variance) >= ample_pressure;
}

/* A steeper tilt would hardly change the samples, yet overrate any fuller state enormously. */
static bool is_saturated(const climber *self, const ll_tilted *rung)
{
    double highest = 0, share = 0;
    for (int s = 0; s < self->draft->samples->count; s++) {
        share = self->levels[s] > highest ? 0 : share;
        highest = fmax(highest, self->levels[s]);
        share += self->levels[s] == highest ? rung->roots[s] * rung->roots[s] : 0;
    }
    return share >= saturated_share;
}

static bool is_at_frontier(const climber *self, const ll_tilted *rung, goal to)
{
    const int count = self->draft->samples->count;
    const double mean = ll_tilted_mean(rung, self->levels, 1, count);
    int above = 0;
    for (int s = 0; s < count; s++)
        above += self->levels[s] >= mean;
    return rung->support < LEAST_SUPPORT && (!to.is_occupancy || above < LEAST_ABOVE);
}

/* Returns the most that one call adds to the level. */
static double list_levels(const climber *self)
{
    const ll_state_samples *samples = self->draft->samples;
    const int modes = self->draft->link->mode_count;
    for (int s = 0; s < samples->count; s++) {
        self->levels[s] = 0;
        for (int m = 0; m < modes; m++)
            self->levels[s] += self->direction[m] * samples->calls[(size_t)s * modes + m];
    }
    double widest = 0;
    for (int m = 0; m < modes; m++)
        widest = fmax(widest, self->direction[m]);
    return widest;
}

/* The fullest states that the pilot saw do not block, so the next call must be an unlikely one. A
 * scout is a far steeper tilt, which makes the next pilot try for it. */
static void add_scout(const climber *self, double steepness, goal to)
{
    const ll_split_link *link = self->draft->link;
    double invitation = 1;
    for (int k = 0; k < link->class_count; k++)
        invitation = fmax(invitation, link->classes[k].invitation);
    try_steepness(self, fmax(steepness + log(scout_factor) / to.width, log(invitation) / to.width));
    ll_keep_tilt(self->draft, to.emphasis);
}

static void end_short(climber *self, const ll_tilted *last, bool is_climbing)
{
    self->found.reach = fmax(self->found.reach, exp(-last->rarity));
    self->found.is_climbing |= is_climbing;
}

/* Returns the rarity of the last rung. */
static double climb(climber *self, goal to)
{
    ll_draft *draft = self->draft;
    const ll_tilted *below = draft->tilts;
    const double widest = list_levels(self);
    double steepness = 0, step = 1 / widest, first_step = INFINITY;
    for (; below->rarity <= to.most_rarity; steepness += step) {
        self->steepness = steepness;
        if (has_arrived(self, below, to))
            break;
        if (below != draft->tilts && is_at_frontier(self, below, to)) {
            end_short(self, below, true);
            break;
        }
        const bool is_found =
            !is_saturated(self, below) && find_rung(self, below, steepness, &step);
        first_step = steepness == 0 ? step : first_step;
        const bool is_smooth = to.is_occupancy && first_step * widest < smooth_exponent;
        const bool is_barred = !is_found || step > most_steepening * first_step;
        if (is_smooth && is_barred && steepness > tried_margin * self->tried_steepness) {
            end_short(self, below, true);
            break;
        }
        if (!is_found) {
            add_scout(self, steepness, to);
            break;
        }
        if (below->rarity > greatest_rarity || !ll_keep_tilt(draft, to.emphasis)) {
            end_short(self, below, false);
            break;
        }
        below = &draft->tilts[draft->plan->tilt_count - 1];
    }
    return below->rarity;
}

/* The level is s T + e C. The class that is the last to be blocked decides the top. */
static double climb_occupancy(climber *self)
{
    const ll_split_link *link = self->draft->link;
    const ll_split_mode *last = link->modes;
    for (int m = 0; m < link->mode_count; m++) {
        self->direction[m] = link->modes[m].weight;
        last = link->modes[m].open.weight > last->open.weight ? &link->modes[m] : last;
    }
    return climb(self, (goal){last->open.weight, last->weight, INFINITY, occupancy_emphasis, true});
}

static void climb_limit(climber *self, int k, double most_rarity)
{
    const ll_split_link *link = self->draft->link;
    const ll_split_class *class = &link->classes[k];
    const ll_split_mode *narrowest = &link->modes[class->first_mode + class->mode_count - 1];
    const double top = class->max_calls - 1;
    if (top * narrowest->weight > narrowest->open.weight || class->rate + top * class->gain <= 0)
        return; /* it has no limit, or cannot reach it */
    for (int m = 0; m < link->mode_count; m++)
        self->direction[m] = link->modes[m].class == k;
    climb(self, (goal){top, 1, most_rarity, 1, false});
}

ll_ladders ll_add_ladders(ll_draft *draft, double tried_steepness)
{
    assert(draft->plan->tilt_count == 1);
    climber self = {.draft = draft,
                    .tried_steepness = tried_steepness,
                    .direction = LL_NEW(&draft->arena, double, draft->link->mode_count),
                    .levels = LL_NEW(&draft->arena, double, draft->samples->count)};
    if (draft->arena.failed)
        return (ll_ladders){0};
    const double rarity = climb_occupancy(&self);
    self.found.steepness = self.steepness;
    self.found.rungs = draft->plan->tilt_count - 1;
    for (int k = 0; k < draft->link->class_count; k++)
        climb_limit(&self, k, rarity + idle_limit_rarity);
    draft->plan->first_limit_rung = self.found.rungs + 1;
    draft->plan->limit_rungs = draft->plan->tilt_count - draft->plan->first_limit_rung;
    return self.found;
}
