/* One link as the refined method sees it: occupancy levels, and the modes that move between them.
 * Levels and widths count units of the bandwidths' greatest common divisor. */
#ifndef LL_ANALYTIC_REFINED_LEVELS_H
#define LL_ANALYTIC_REFINED_LEVELS_H

#include "model/system.h"

enum { LL_IDLE = -1 };

/* A mode of a class that is carried. Those of one class lie side by side, after one of width 0
 * that stands for its idle sources. A Poisson class always has one such source. */
typedef struct {
    const ll_class *class;
    int mode; /* or LL_IDLE */
    int width;
    int first, end;    /* of its class's modes */
    double per_source; /* 1 / N, or 0 for a Poisson class */
} ll_carried_mode;

typedef struct {
    const ll_system *system;
    ll_carried_mode *modes;
    int mode_count, widest;
    int unit, count;
    double covariance; /* the share of it that the closure uses: 1, or less where that fails */
    bool is_stream;    /* all calls are; otherwise none that matters to admission is */
    bool *is_possible; /* by level: some mix of calls has it. NULL until ll_mark_levels() */
} ll_levels;

/* These are false when out of memory. */
bool ll_list_levels(ll_levels *levels, const ll_system *system, ll_arena *arena);
bool ll_mark_levels(ll_levels *levels, ll_arena *arena);

static inline bool ll_is_level(const ll_levels *levels, int level)
{
    return level >= 0 && level < levels->count && levels->is_possible[level];
}

/* The mode that an arrival is given, or LL_LOST. */
int ll_admit_at(const ll_levels *levels, const ll_class *class, int level);

/* r, the share of their bandwidth that flexible calls have. */
double ll_compression_at(const ll_levels *levels, int level);

#endif
