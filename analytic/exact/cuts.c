#include "analytic/exact/cuts.h"

#include "analytic/exact/measure.h"
#include "analytic/exact/packing.h"
#include "model/redials.h"

#include <math.h>

enum { FIRST_CUT = 8, LEAST_RAISE = 2 };

/* A cut is high enough when its states change no value by more than this share. It lies well below
 * the solver's tolerance, since the states beyond the cut may together weigh more than those on it.
 */
static const double negligible = 1e-12;

/* A cut is raised by what the tail's slope suggests, times this; but by no more than its size. */
static const double margin = 1.15;

/* Redials this many times as frequent as fresh calls, and a cut that is still met nearly as often
 * after it was doubled, show that the callers cannot be served. */
static const double flood = 1000, nearly_as_often = 0.9;

bool ll_cuts_init(ll_cuts *cuts, const ll_system *system, ll_arena *arena)
{
    *cuts = (ll_cuts){LL_NEW(arena, int, system->class_count),
                      LL_NEW(arena, double, system->class_count)};
    for (int k = 0; !arena->failed && k < system->class_count; k++)
        cuts->most_waiting[k] = ll_has_redials(&system->classes[k]) ? FIRST_CUT : 0;
    return !arena->failed;
}

static ll_status refuse_unsteady(const ll_class *class, ll_error *error)
{
    return ll_fail_advising(error, LL_NOT_APPLICABLE,
                            ll_say("there is " LL_NO_STEADY_STATE
                                   ": ever more callers of class %s wait "
                                   "to redial",
                                   class->name),
                            ll_say("lower its load or its redial probability"));
}

static int waiting_in(const ll_packed_state *packed, const ll_exact_chain *chain, int i, int k)
{
    return ll_count_in_key(packed, &chain->keys[(size_t)i * packed->words],
                           packed->state.layout->waiting_counter[k]);
}

/* Whether a caller of the class ever stops waiting. */
static bool ever_leave(const ll_packed_state *packed, const ll_exact_chain *chain, int k)
{
    const ll_generator *generator = &chain->generator;
    bool any_waits = false;
    for (int j = 0; j < generator->size; j++) {
        const int waiting = waiting_in(packed, chain, j, k);
        any_waits |= waiting > 0;
        for (int t = generator->first[j]; t < generator->first[j + 1]; t++)
            if (waiting_in(packed, chain, generator->source[t], k) > waiting)
                return true;
    }
    return !any_waits;
}

ll_status ll_check_callers_leave(const ll_layout *layout, const ll_exact_chain *chain,
                                 ll_error *error)
{
    const ll_system *system = layout->system;
    ll_arena arena = {0};
    ll_packed_state packed;
    ll_status status = ll_packed_state_init(&packed, layout, &arena) ? LL_OK : ll_no_memory(error);
    for (int k = 0; status == LL_OK && k < system->class_count; k++)
        if (layout->waiting_counter[k] != LL_NONE && !ever_leave(&packed, chain, k))
            status = refuse_unsteady(&system->classes[k], error);
    ll_arena_free(&arena);
    return status;
}

static double largest_change(const double *values, const double *others, int count)
{
    double largest = 0;
    for (int i = 0; i < count; i++)
        if (values[i] > 0)
            largest = fmax(largest, isnan(others[i]) ? 1 : fabs(others[i] / values[i] - 1));
    return largest;
}

typedef struct {
    double *law;   /* of the number waiting */
    double effect; /* the largest share of a value that comes from the states on the cut */
} tail;

static ll_status weigh_tail(tail *found, const ll_layout *layout, const ll_exact_chain *chain,
                            const ll_solution *solution, int k, ll_arena *arena, ll_error *error)
{
    const ll_system *system = layout->system;
    const int cut = layout->counters[layout->waiting_counter[k]].demands->ceiling;
    ll_packed_state packed;
    ll_solution without;
    ll_exact_chain below = *chain;
    below.probability = LL_NEW(arena, double, chain->generator.size);
    *found = (tail){.law = LL_NEW(arena, double, cut + 1)};
    if (arena->failed || !ll_packed_state_init(&packed, layout, arena) ||
        !ll_solution_init(&without, system, arena))
        return ll_no_memory(error);
    for (int i = 0; i < chain->generator.size; i++) {
        const int waiting = waiting_in(&packed, chain, i, k);
        found->law[waiting] += chain->probability[i];
        below.probability[i] = waiting < cut ? chain->probability[i] : 0;
    }
    without.stop = solution->stop;
    LL_TRY(ll_measure_chain(&without, layout, &below, error));
    found->effect =
        fmax(largest_change(solution->values, without.values, system->row_index.measured_count),
             largest_change(solution->occupancy, without.occupancy, ll_occupancy_size(system)));
    return LL_OK;
}

/* The slope is taken a little below the cut, where the law is not yet bent by it. */
static int higher_cut(const tail *found, int cut)
{
    const int at = cut - cut / 4;
    const double slope = found->law[at] / found->law[at - 1];
    if (!(slope > 0 && slope < 1))
        return 2 * cut;
    const double raise = margin * log(negligible / found->effect) / log(slope);
    return cut + (int)fmin(raise + LEAST_RAISE, cut);
}

static ll_status judge_cut(ll_cuts *cuts, const ll_class *class, int k, const tail *found,
                           bool *has_raised, ll_error *error)
{
    const int cut = cuts->most_waiting[k];
    const double before = cuts->at_cut[k];
    cuts->at_cut[k] = found->law[cut];
    if (found->effect <= negligible)
        return LL_OK;
    if (ll_never_gives_up(class) && before > 0 && cuts->at_cut[k] > nearly_as_often * before &&
        cut > flood * fmax(1, class->rate * class->redial.delay))
        return refuse_unsteady(class, error);
    cuts->most_waiting[k] = higher_cut(found, cut);
    *has_raised = true;
    return LL_OK;
}

ll_status ll_raise_cuts(ll_cuts *cuts, const ll_layout *layout, const ll_exact_chain *chain,
                        const ll_solution *solution, bool *has_raised, ll_error *error)
{
    const ll_system *system = layout->system;
    ll_status status = LL_OK;
    *has_raised = false;
    for (int k = 0; status == LL_OK && k < system->class_count; k++) {
        if (layout->waiting_counter[k] == LL_NONE)
            continue;
        ll_arena arena = {0};
        tail found;
        status = weigh_tail(&found, layout, chain, solution, k, &arena, error);
        if (status == LL_OK)
            status = judge_cut(cuts, &system->classes[k], k, &found, has_raised, error);
        ll_arena_free(&arena);
    }
    return status;
}
