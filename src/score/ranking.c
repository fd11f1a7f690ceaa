#include "src/score/ranking.h"

#include <math.h>
#include <stdlib.h>

/* Errors that differ by less are the solvers' rounding, and share a rank. */
#define TIE 1e-8

static void count_rows(const ll_score *score, ll_measure measure, ll_ranking *ranking)
{
    for (int p = 0; p < score->catalog.point_count; p++) {
        const ll_point_result *point = ll_truth_at(&score->truth, p);
        for (int r = 0; r < point->row_count; r++) {
            const ll_result_row *row = &point->rows[r];
            bool is_given = false;
            for (int e = 0; row->row.measure == measure && e < score->entrant_count; e++)
                is_given |= !isnan(ll_entrant_value(score, &score->entrants[e], p, r));
            const bool has_truth = ll_true_value(row) > 0;
            ranking->rows += is_given && has_truth;
            ranking->rows_without_truth += is_given && !has_truth;
            if (is_given && has_truth && score->truth.is_simulated[p]) {
                ranking->simulated_rows++;
                ranking->noise += (row->ci_high - row->ci_low) / 2 / row->simulated;
            }
        }
    }
    ranking->noise = ranking->rows ? ranking->noise / ranking->rows : NAN;
}

/* An entrant's errors on the rows that `peer` gives too. */
static ll_standing tally(const ll_score *score, ll_measure measure, const ll_entrant *entrant,
                         const ll_entrant *peer)
{
    ll_standing standing = {.entrant = entrant, .worst = NAN, .leaders_mrae = NAN};
    double sum = 0;
    int hundredfold = 0;
    for (int p = 0; p < score->catalog.point_count; p++) {
        const ll_point_result *point = ll_truth_at(&score->truth, p);
        for (int r = 0; r < point->row_count; r++) {
            const ll_result_row *row = &point->rows[r];
            if (row->row.measure != measure || isnan(ll_entrant_value(score, peer, p, r)))
                continue;
            const double value = ll_entrant_value(score, entrant, p, r);
            const double error = ll_relative_error(value, ll_true_value(row));
            standing.false_alarms += row->exact == 0 && value > 0;
            if (isnan(error))
                continue;
            standing.rows++;
            standing.within_noise += ll_is_within_noise(value, row);
            hundredfold += error > 50 && error < 200;
            sum += error;
            if (!(error <= standing.worst)) {
                standing.worst = error;
                standing.worst_point = p;
                standing.worst_row = r;
            }
        }
    }
    standing.mrae = standing.rows ? sum / standing.rows : NAN;
    standing.looks_like_percentages = !entrant->source.method && 2 * hundredfold > standing.rows &&
                                      ll_measure_table[measure].is_probability;
    return standing;
}

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

static int by_merit(const void *left, const void *right)
{
    const ll_standing *a = left, *b = right;
    int order = compare(b->rows, a->rows);
    order = order ? order : compare(a->mrae, b->mrae);
    order = order ? order : compare(a->worst, b->worst);
    return order ? order : (a->entrant > b->entrant) - (a->entrant < b->entrant);
}

bool ll_rank(const ll_score *score, ll_measure measure, ll_ranking *ranking, ll_arena *arena)
{
    ll_standing *standings = LL_NEW(arena, ll_standing, score->entrant_count);
    *ranking = (ll_ranking){.standings = standings};
    if (!standings)
        return false;
    count_rows(score, measure, ranking);
    for (int e = 0; e < score->entrant_count; e++)
        standings[e] = tally(score, measure, &score->entrants[e], &score->entrants[e]);
    qsort(standings, (size_t)score->entrant_count, sizeof *standings, by_merit);
    for (int e = 0; e < score->entrant_count; e++) {
        ll_standing *standing = &standings[e];
        const bool is_tied = e > 0 && standing->mrae - standing[-1].mrae < TIE &&
                             standing->worst - standing[-1].worst < TIE;
        if (standing->rows && standing->rows == ranking->rows)
            standing->rank = is_tied ? standing[-1].rank : e + 1;
        if (standings->rank)
            standing->leaders_mrae =
                tally(score, measure, standings->entrant, standing->entrant).mrae;
    }
    return true;
}
