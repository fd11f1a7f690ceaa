#include "sim/splitting/ladder.h"

#include <assert.h>
#include <math.h>

enum {
    LEAST_SUPPORT = 25, /* samples behind a rung, before the next one may rest on it */
    MOST_TRIES = 24,    /* in the search for one rung */
    MOST_GROWTH = 4     /* of the guess from one try to the next, at first */
};
/* In standard deviations (see ll_tilted_distance()), and to within a factor. */
static const double rung_distance = 0.8, rung_tolerance = 1.15;
static const double greatest_rarity = 140; /* about 1e-60 */
/* A ladder ends where this share of its states block. On a large link it ends sooner: once the
 * states press against the top, each rung only raises their share by less than `least_gain`. */
static const double ample_share = 0.3, least_gain = 2.6;
/* A class's own limit does not matter where it is this much rarer than a full link. */
static const double idle_limit_rarity = 8;
/* The occupancy's rungs only back up their approaches, which lead the paths better. */
static const double occupancy_emphasis = 0.1;

typedef struct {
    ll_draft *draft;
    double *direction;   /* of each mode. A state's level is direction . n */
    double *is_blocking; /* of each sample: 1 or 0 */
    bool is_climbing;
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

static double blocking_share(const climber *self, const ll_tilted *tilted)
{
    return ll_tilted_mean(tilted, self->is_blocking, 1, self->draft->samples->count);
}

/* Returns the most that one call adds to the level. */
static double mark_blocking(const climber *self, double top)
{
    const ll_state_samples *samples = self->draft->samples;
    const int modes = self->draft->link->mode_count;
    for (int s = 0; s < samples->count; s++) {
        double level = 0;
        for (int m = 0; m < modes; m++)
            level += self->direction[m] * samples->calls[(size_t)s * modes + m];
        self->is_blocking[s] = level > top;
    }
    double widest = 0;
    for (int m = 0; m < modes; m++)
        widest = fmax(widest, self->direction[m]);
    return widest;
}

/* Adds rungs until the level passes `top`. Returns the rarity of the last one. */
static double climb(climber *self, double top, double most_rarity, double emphasis)
{
    ll_draft *draft = self->draft;
    const ll_tilted *below = draft->tilts;
    double steepness = 0, step = 1 / mark_blocking(self, top);
    for (; below->rarity <= most_rarity; steepness += step) {
        if (below != draft->tilts && below->support < LEAST_SUPPORT) {
            self->is_climbing = true;
            break;
        }
        const double share = blocking_share(self, below);
        if (share >= ample_share || !find_rung(self, below, steepness, &step))
            break;
        const ll_tilted *rung = &draft->tilts[draft->plan->tilt_count];
        const double gain = blocking_share(self, rung) / share;
        if ((gain >= 1 && gain < least_gain) || !ll_keep_tilt(draft, emphasis))
            break;
        below = rung;
    }
    return below->rarity;
}

/* The level is s T + e C. The class that is the last to be blocked decides the top. */
static double climb_occupancy(climber *self)
{
    const ll_split_link *link = self->draft->link;
    double top = -1;
    for (int m = 0; m < link->mode_count; m++) {
        self->direction[m] = link->modes[m].weight;
        top = fmax(top, link->modes[m].open.weight);
    }
    return climb(self, top, greatest_rarity, occupancy_emphasis);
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
    climb(self, top, most_rarity, 1);
}

ll_ladders ll_add_ladders(ll_draft *draft)
{
    assert(draft->plan->tilt_count == 1);
    climber self = {.draft = draft,
                    .direction = LL_NEW(&draft->arena, double, draft->link->mode_count),
                    .is_blocking = LL_NEW(&draft->arena, double, draft->samples->count)};
    if (draft->arena.failed)
        return (ll_ladders){0};
    const double rarity = climb_occupancy(&self);
    const int rungs = draft->plan->tilt_count - 1;
    for (int k = 0; k < draft->link->class_count; k++)
        climb_limit(&self, k, fmin(rarity + idle_limit_rarity, greatest_rarity));
    return (ll_ladders){rungs, self.is_climbing};
}
