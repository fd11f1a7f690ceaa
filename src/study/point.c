#include "src/study/point.h"

#include "sim/warmup.h"
#include "src/store/fingerprint.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { KINDS_OF_OCCUPANCY = 3 };

double ll_warmup_of(const ll_system *system, const ll_settings *settings)
{
    return isnan(settings->warmup) ? ll_automatic_warmup(system) : settings->warmup;
}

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

ll_status ll_point_open(ll_point *point, const ll_study *study, ll_results *results, int number,
                        ll_error *error)
{
    ll_point_result *result = &results->points[number];
    *point = (ll_point){.number = number, .result = result};
    LL_TRY(ll_scenario_point(results->scenario, number, &point->system, &point->settings, error));
    result->settings = point->settings;
    list_rows(&point->system, result);
    const int size = ll_occupancy_size(&point->system);
    if (study->keeps_details &&
        (double)size * KINDS_OF_OCCUPANCY * results->point_count <= LL_MAX_KEPT_VALUES)
        result->occupancy_size = size;
    if (study->simulates && result->occupancy_size)
        result->simulated_occupancy = LL_NEW(&result->arena, double, size);
    if (result->arena.failed)
        return ll_no_memory(error);
    if (!study->simulates)
        return LL_OK;
    result->warmup = ll_warmup_of(&point->system, &point->settings);
    point->fingerprint = ll_point_fingerprint(&point->system, &point->settings);
    return ll_point_begin_round(point, ll_first_round(&point->settings), error);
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

void ll_point_close(ll_point *point, const ll_study *study)
{
    ll_point_result *result = point->result;
    if (result->simulated_occupancy)
        normalise_occupancy(result);
    if (!study->keeps_details) {
        free(result->amounts);
        free(result->bases);
        result->amounts = result->bases = NULL;
    }
    for (int r = 0; point->occupancies && r < point->round.replications; r++)
        free(point->occupancies[r]);
    free(point->occupancies);
    free(point->durations);
    ll_system_free(&point->system);
}
