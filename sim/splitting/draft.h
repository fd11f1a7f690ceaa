/* A plan in the making. Tilts are tried on a pilot's samples one at a time, and some are kept. */
#ifndef LL_SIM_SPLITTING_DRAFT_H
#define LL_SIM_SPLITTING_DRAFT_H

#include "sim/splitting/plan.h"
#include "sim/splitting/tilted.h"

typedef struct {
    const ll_split_link *link;
    const ll_state_samples *samples;
    ll_plan *plan;
    double *time_shares, *boosts; /* of each sample */
    double mean_boost;
    double *log_shares;                 /* of each sample, in the untilted but boosted time */
    ll_tilted tilts[LL_MOST_TILTS + 1]; /* the plan's, and then the one being tried */
    double *exponents;                  /* of the one being tried */
    ll_arena arena;                     /* the caller frees it, and learns from it of a failure */
} ll_draft;

/* Leaves the plan only the tilt that changes nothing. There must be a sample. False when out of
 * memory. */
bool ll_draft_init(ll_draft *draft, const ll_split_link *link, const ll_state_samples *samples,
                   ll_plan *plan);

/* Weighs the samples by the draft's `exponents`. */
const ll_tilted *ll_try_tilt(ll_draft *draft);

/* Adds the tilt that was last tried. `emphasis` scales its part in the importance. False if there
 * is no room. */
bool ll_keep_tilt(ll_draft *draft, double emphasis);

/* The mean calls in a mode, in the true long run. */
double ll_usual_calls(const ll_draft *draft, int mode);

/* The same under one of the plan's tilts. */
double ll_tilted_calls(const ll_draft *draft, int tilt, int mode);

/* Sets the plan's `home` and `unit`, once it has all its tilts. */
void ll_finish_draft(ll_draft *draft);

#endif
