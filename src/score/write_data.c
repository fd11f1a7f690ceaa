/* A score as CSV and JSON: one row for each value that an approximation gives. */
#include "src/score/writers.h"

#include "src/text/unicode.h"

#include <math.h>

static bool is_chosen(const ll_score_report *report, ll_measure measure)
{
    return !report->chosen || (report->chosen >> measure & 1);
}

/* Starts as {.entrant = -1}. */
typedef struct {
    int point, row, entrant;
} cursor;

static bool next_comparison(const ll_score_report *report, cursor *at, ll_comparison *comparison)
{
    const ll_score *score = report->score;
    for (; at->point < score->catalog.point_count; at->point++, at->row = 0) {
        const ll_point_result *truth = ll_truth_at(&score->truth, at->point);
        for (; at->row < truth->row_count; at->row++, at->entrant = -1) {
            const ll_result_row *row = &truth->rows[at->row];
            while (is_chosen(report, row->row.measure) && ++at->entrant < score->entrant_count) {
                const ll_entrant *entrant = &score->entrants[at->entrant];
                *comparison = (ll_comparison){at->point, entrant->name,
                                              ll_entrant_value(score, entrant, at->point, at->row),
                                              row, score->truth.is_simulated[at->point]};
                if (!isnan(comparison->value))
                    return true;
            }
        }
    }
    return false;
}

ll_status ll_list_score(ll_cells *cells, const void *content, ll_error *error)
{
    (void)error;
    ll_put_names(cells, LL_SCORE_COLUMNS);
    ll_end_line(cells);
    ll_comparison comparison;
    for (cursor at = {.entrant = -1};
         !cells->failed && next_comparison(content, &at, &comparison);) {
        ll_put_comparison(cells, &comparison);
        ll_end_line(cells);
    }
    return LL_OK;
}

static json_t *text_or_null(const char *text)
{
    return text && *text && ll_is_utf8(text) ? json_string(text) : json_null();
}

static json_t *entrant_json(const ll_entrant *entrant)
{
    return json_pack("{ss so so si so}", "name", entrant->name, "file",
                     text_or_null(entrant->source.file), "command",
                     text_or_null(entrant->source.command), "exact_at_points",
                     entrant->exact_points, "note", text_or_null(entrant->remark.text));
}

static json_t *point_json(const ll_score *score, int number)
{
    const ll_point_result *point = ll_truth_at(&score->truth, number);
    const ll_settings *settings = &point->settings;
    const bool is_simulated = score->truth.is_simulated[number];
    json_t *made = json_pack("{si so ss}", "point", number + 1, "axes",
                             ll_json_axes(&score->scenario->sweep, number), "truth_source",
                             ll_truth_source(is_simulated));
    if (!is_simulated)
        return ll_json_with(made, "states", json_integer((json_int_t)point->chain.states));
    return ll_json_with(
        made, "simulation",
        json_pack("{ss si sI so sf sb}", "engine", ll_engine_of(settings->engine)->name,
                  "replications", settings->replications, "calls", (json_int_t)settings->calls,
                  "seed", ll_json_seed(settings->seed), "confidence", settings->confidence,
                  "is_too_short", point->is_short_run || point->is_short_warmup));
}

static json_t *standing_json(const ll_ranking *ranking, const ll_standing *standing)
{
    return json_pack("{ss so so so si si si si}", "method", standing->entrant->name, "rank",
                     standing->rank ? json_integer(standing->rank) : json_null(), "mrae",
                     ll_json_number(standing->mrae), "worst_error", ll_json_number(standing->worst),
                     "rows", standing->rows, "rows_left_out", ranking->rows - standing->rows,
                     "rows_within_noise", standing->within_noise, "above_a_truth_of_zero",
                     standing->false_alarms);
}

static json_t *rankings_json(const ll_score_report *report)
{
    json_t *rankings = json_object();
    ll_arena arena = {0};
    for (int measure = 0; measure < LL_MEASURES; measure++) {
        ll_ranking ranking;
        if (!ll_is_scored(measure) || !is_chosen(report, measure) ||
            !ll_rank(report->score, measure, &ranking, &arena) || !ranking.rows)
            continue;
        json_t *standings = json_array();
        for (int e = 0; e < report->score->entrant_count; e++)
            standings = ll_json_append(standings, standing_json(&ranking, &ranking.standings[e]));
        rankings = ll_json_with(rankings, ll_measure_table[measure].name, standings);
    }
    if (arena.failed)
        rankings = ll_json_with(rankings, "", NULL);
    ll_arena_free(&arena);
    return rankings;
}

ll_status ll_write_score_json(FILE *out, const void *content, ll_error *error)
{
    const ll_score_report *report = content;
    const ll_score *score = report->score;
    ll_json_writer stream = {.out = out};
    ll_start_stamped_json(&stream, report->stamp, score->scenario);
    ll_json_put(&stream, ",\n\"rankings\": ", rankings_json(report));
    for (int e = 0; e < score->entrant_count; e++)
        ll_json_put(&stream, e ? ",\n  " : ",\n\"methods\": [\n  ",
                    entrant_json(&score->entrants[e]));
    for (int p = 0; p < score->catalog.point_count; p++)
        ll_json_put(&stream, p ? ",\n  " : "],\n\"points\": [\n  ", point_json(score, p));
    ll_json_put_text(&stream, "],\n\"rows\": [");
    const char *before = "\n  ";
    ll_comparison comparison;
    for (cursor at = {.entrant = -1}; !stream.failed && next_comparison(report, &at, &comparison);
         before = ",\n  ")
        ll_json_put(&stream, before, ll_comparison_json(&comparison));
    ll_json_put_text(&stream, "]}\n");
    return ll_json_status(&stream, error);
}
