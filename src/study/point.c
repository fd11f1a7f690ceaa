#include "src/study/point.h"

#include "src/store/fingerprint.h"
#include "src/study/notes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIMULATED_AND_EXACT = 2 }; /* occupancy distributions, beside each formula's */

static void list_rows(const ll_system *system, ll_point_result *result)
{
    result->rows = LL_NEW(&result->arena, ll_result_row, system->row_count);
    const char *subject = NULL;
    for (int r = 0; !result->arena.failed && r < system->row_count; r++) {
        ll_row row = system->rows[r];
        if (!r || row.subject != system->rows[r - 1].subject)
            subject = ll_arena_printf(&result->arena, "%s", row.subject);
        row.subject = subject;
        if (ll_is_numbered(row.measure))
            row.name = ll_arena_printf(&result->arena, "%s", row.name);
        result->rows[r] =
            (ll_result_row){row, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, LL_REMARK_NONE, false};
    }
    result->row_count = result->arena.failed ? 0 : system->row_count;
}

/* The pilots follow from the system and the seed alone, so a resumed run repeats them and finds its
 * replications in the journal. */
static ll_status run_pilots(ll_point *point, ll_error *error)
{
    const ll_work *work = point->work;
    ll_settings *settings = &point->settings;
    const ll_engine *engine = ll_engine_of(settings->engine);
    if (settings->has_own_streams)
        settings->seed = work->plan->seeds[point->number];
    point->result->is_engine_automatic = settings->engine == LL_ENGINE_AUTO;
    if (point->result->is_engine_automatic)
        LL_TRY(ll_choose_engine(&point->system, settings->seed, work->watch, &engine, error));
    settings->engine = point->result->settings.engine = ll_engine_choice_of(engine);
    LL_TRY(ll_engine_prepare(engine, &point->system, settings->seed, work->watch, &point->setup,
                             error));
    if (!isnan(settings->precision) && !ll_is_setting_given(work->results->scenario, "calls"))
        settings->calls = ll_engine_first_calls(engine, point->setup, settings->calls);
    return LL_OK;
}

static ll_status start_simulation(ll_point *point, ll_error *error)
{
    const ll_system *system = &point->system;
    const ll_settings *settings = &point->settings;
    const double warmup = point->result->warmup = ll_warmup_of(system, settings);
    ll_cost planned = {0};
    ll_add_cost(&planned, system, settings, warmup);
    point->planned_calls = planned.calls;
    LL_TRY(run_pilots(point, error));
    point->warmup_calls = ll_engine_of(settings->engine)->warmup_calls(system, warmup);
    point->fingerprint = ll_point_fingerprint(system, settings);
    return ll_point_begin_round(point, ll_first_round(settings), error);
}

ll_status ll_point_open(ll_point *point, const ll_work *work, int number, ll_error *error)
{
    const ll_study *study = work->study;
    const ll_results *results = work->results;
    ll_point_result *result = &results->points[number];
    *point = (ll_point){.work = work, .number = number, .result = result};
    LL_TRY(
        ll_study_point(study, results->scenario, number, &point->system, &point->settings, error));
    result->settings = point->settings;
    list_rows(&point->system, result);
    const int size = ll_occupancy_size(&point->system);
    const double distributions = results->formula_count + SIMULATED_AND_EXACT;
    if (study->keeps_details && size * distributions * results->point_count <= LL_MAX_KEPT_VALUES)
        result->occupancy_size = size;
    if (study->simulates && result->occupancy_size)
        result->simulated_occupancy = LL_NEW(&result->arena, double, size);
    if (result->arena.failed)
        return ll_no_memory(error);
    return study->simulates ? start_simulation(point, error) : LL_OK;
}

static bool resize(double **values, size_t kept, size_t count)
{
    double *resized = realloc(*values, count * sizeof *resized);
    if (resized) {
        memset(resized + kept, 0, (count - kept) * sizeof *resized);
        *values = resized;
    }
    return resized != NULL;
}

ll_status ll_point_begin_round(ll_point *point, ll_round round, ll_error *error)
{
    ll_point_result *result = point->result;
    if (round.calls != point->round.calls) {
        point->spent += (double)point->round.calls * point->round.replications;
        point->summed = 0;
        if (result->simulated_occupancy)
            memset(result->simulated_occupancy, 0, result->occupancy_size * sizeof(double));
    }
    const size_t kept = point->summed, count = round.replications, rows = result->row_count;
    free(point->occupancies);
    point->occupancies = calloc(count, sizeof *point->occupancies);
    point->round = round;
    result->settings.calls = round.calls;
    result->settings.replications = round.replications;
    if (!point->occupancies || !resize(&point->durations, kept, count) ||
        !resize(&result->amounts, kept * rows, count * rows) ||
        !resize(&result->bases, kept * rows, count * rows))
        return ll_no_memory(error);
    return LL_OK;
}

void ll_point_add_occupancy(ll_point *point, int replication, double *occupancy)
{
    const ll_point_result *result = point->result;
    point->occupancies[replication] = occupancy;
    for (; point->summed < point->round.replications && point->occupancies[point->summed];
         point->summed++) {
        double **next = &point->occupancies[point->summed];
        for (int j = 0; j < result->occupancy_size; j++)
            result->simulated_occupancy[j] += (*next)[j];
        free(*next);
        *next = NULL;
    }
}

/* Only those that see further into the tail than the engine that ran. An engine that accepts this
 * point but not the whole sweep is reached through `auto`. */
static ll_ways better_engines(const ll_point *point, bool can_split)
{
    const ll_engine_choice engine = point->settings.engine;
    if (point->result->is_engine_automatic || engine == LL_ENGINE_SPLITTING)
        return 0;
    const ll_ways better = LL_BY_SPLITTING | (engine == LL_ENGINE_EVENTS ? LL_BY_VECTOR : 0);
    const ll_plan *plan = point->work->plan;
    const bool needs_auto = can_split && !(plan->accepting & LL_BY_SPLITTING);
    return (plan->engines & better) | (needs_auto ? LL_BY_AUTO : 0);
}

ll_status ll_point_advise(ll_point *point, ll_error *error)
{
    const ll_study *study = point->work->study;
    const ll_ways helpful = ll_helpful_ways(point->result);
    if (!helpful)
        return LL_OK;
    const bool may_add_chain = study->exact == LL_EXACT_NO && !study->skips_formula;
    ll_ways accepting = helpful & (LL_BY_SPLITTING | (may_add_chain ? LL_BY_CHAIN : 0));
    LL_TRY(ll_keep_accepting(&point->system, &accepting, error));
    ll_ways ways = better_engines(point, accepting & LL_BY_SPLITTING) | (accepting & LL_BY_CHAIN);
    if (isnan(point->settings.precision))
        ways |= LL_BY_PRECISION;
    point->result->ways = ways & helpful;
    return ll_advise_in_notes(point->result) ? LL_OK : ll_no_memory(error);
}

static void normalise_occupancy(ll_point_result *result)
{
    double total = 0;
    for (int j = 0; j < result->occupancy_size; j++)
        total += result->simulated_occupancy[j];
    for (int j = 0; total > 0 && j < result->occupancy_size; j++)
        result->simulated_occupancy[j] /= total;
    if (!(total > 0))
        result->simulated_occupancy = NULL;
}

void ll_point_close(ll_point *point)
{
    ll_point_result *result = point->result;
    if (result->simulated_occupancy)
        normalise_occupancy(result);
    if (!ll_keeps_replications(point->work->study)) {
        free(result->amounts);
        free(result->bases);
        result->amounts = result->bases = NULL;
    }
    for (int r = 0; point->occupancies && r < point->round.replications; r++)
        free(point->occupancies[r]);
    free(point->occupancies);
    free(point->durations);
    ll_setup_free(&point->setup);
    ll_system_free(&point->system);
}
