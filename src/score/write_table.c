/* A score for people: for each measure, the errors row by row and then the ranking. */
#include "src/score/writers.h"

#include "src/report/grid.h"
#include "src/report/report.h"
#include "src/report/rounding.h"
#include "src/text/suggest.h"

#include <math.h>

typedef struct {
    const ll_score *score;
    FILE *out;
    ll_measure measure;
    ll_ranking ranking;
    ll_buffer text;
} table;

static void describe_truth(const ll_score *score, ll_buffer *text)
{
    const ll_truth *truth = &score->truth;
    const int points = score->catalog.point_count;
    double states = 0;
    const ll_settings *settings = NULL;
    const char *chain_note = "";
    bool is_one_engine = true;
    for (int p = 0; p < points; p++) {
        const ll_point_result *point = ll_truth_at(truth, p);
        states = fmax(states, point->chain.states);
        if (truth->is_simulated[p]) {
            settings = settings ? settings : &point->settings;
            is_one_engine &= point->settings.engine == settings->engine;
        } else if (!*chain_note) {
            chain_note = point->chain_note;
        }
    }
    if (truth->simulated_count < points)
        ll_buffer_printf(text, "Truth: the exact chain, with %s%s states\n",
                         points > 1 ? "up to " : "", ll_format_count(states).text);
    if (*chain_note)
        ll_buffer_printf(text, "Note: %s\n", chain_note);
    if (!settings)
        return;
    ll_buffer_printf(text, "Truth");
    if (truth->simulated_count < points)
        ll_buffer_printf(text, " at %d of %d points", truth->simulated_count, points);
    ll_buffer_printf(text, ": simulation");
    if (is_one_engine)
        ll_buffer_printf(text, " by the %s engine", ll_engine_of(settings->engine)->name);
    ll_buffer_printf(text, ", with %g%% confidence intervals", 100 * settings->confidence);
    if (isnan(settings->precision))
        ll_buffer_printf(text, ", %d x %s calls", settings->replications,
                         ll_format_count((double)settings->calls).text);
    ll_buffer_printf(text, "\n");
    if (*truth->obstacle.text)
        ll_buffer_printf(text, "Simulated because %s\n", truth->obstacle.text);
}

static void describe_entrant(const ll_score *score, const ll_entrant *entrant, ll_buffer *text)
{
    const ll_approximation *source = &entrant->source;
    const int points = score->catalog.point_count;
    ll_buffer_printf(text, "%s: ", entrant->name);
    if (source->function)
        ll_buffer_printf(text, "yours");
    else if (!source->method)
        ll_buffer_printf(text, "yours, from %s", source->file ? source->file : source->command);
    else if (entrant->exact_points % points == 0)
        ll_buffer_printf(text, entrant->exact_points ? "exact" : "approximate");
    else
        ll_buffer_printf(text, "exact at %d of %d points", entrant->exact_points, points);
    ll_buffer_printf(text, *entrant->remark.text ? " (%s)\n" : "%s\n", entrant->remark.text);
}

static void add_row(const table *self, ll_grid *grid, int point, int r)
{
    const ll_result_row *row = &ll_truth_at(&self->score->truth, point)->rows[r];
    const ll_number_text truth = ll_round_value(ll_true_value(row));
    const ll_number_text interval = ll_round_interval(row);
    char mode[16] = "";
    if (ll_is_numbered(self->measure))
        snprintf(mode, sizeof mode, "%d", row->row.mode);
    bool is_first = true;
    for (int e = 0; e < self->score->entrant_count; e++) {
        const ll_entrant *entrant = &self->score->entrants[e];
        const double value = ll_entrant_value(self->score, entrant, point, r);
        if (isnan(value))
            continue;
        const ll_number_text rounded = ll_round_value(value);
        const ll_number_text error = ll_round_percent(ll_relative_error(value, ll_true_value(row)));
        ll_grid_line(grid,
                     (const char *[]){is_first ? row->row.subject : "", is_first ? mode : "",
                                      is_first ? truth.text : "", is_first ? interval.text : "",
                                      entrant->name, rounded.text, error.text,
                                      ll_is_within_noise(value, row) ? "within noise" : ""});
        is_first = false;
    }
}

static void add_rows(table *self, ll_grid *grid)
{
    const ll_score *score = self->score;
    const char *number = ll_is_numbered(self->measure) ? ll_numbered_word(self->measure) : "";
    ll_grid_line(grid,
                 (const char *[]){"subject", number, "truth", "", "method", "value", "error", ""});
    for (int p = 0; p < score->catalog.point_count; p++) {
        const ll_point_result *point = ll_truth_at(&score->truth, p);
        for (int r = 0, shown = 0; r < point->row_count; r++) {
            if (point->rows[r].row.measure != self->measure)
                continue;
            if (grid->out && !shown++) {
                ll_name_point(&score->scenario->sweep, p, &self->text);
                ll_print_wrapped(grid->out, ll_buffer_text(&self->text), 2);
                ll_buffer_clear(&self->text);
            }
            add_row(self, grid, p, r);
        }
    }
}

static void add_standings(const table *self, ll_grid *grid)
{
    const ll_score *score = self->score;
    const bool has_noise = self->ranking.simulated_rows > 0;
    const bool has_points = score->catalog.point_count > 1;
    ll_grid_line(grid, (const char *[]){"rank", "method", "MRAE", "worst", "for",
                                        has_points ? "at point" : "", "rows",
                                        has_noise ? "within noise" : ""});
    for (int e = 0; e < score->entrant_count; e++) {
        const ll_standing *standing = &self->ranking.standings[e];
        if (!standing->rows)
            continue;
        char rank[16] = "-", point[16], rows[32], noise[16];
        if (standing->rank)
            snprintf(rank, sizeof rank, "%d", standing->rank);
        snprintf(point, sizeof point, "%d", standing->worst_point + 1);
        snprintf(rows, sizeof rows, "%d of %d", standing->rows, self->ranking.rows);
        snprintf(noise, sizeof noise, "%d", standing->within_noise);
        const ll_number_text mrae = ll_round_percent(standing->mrae);
        const ll_number_text worst = ll_round_percent(standing->worst);
        const ll_row *row = &score->catalog.pages[standing->worst_point].rows[standing->worst_row];
        ll_grid_line(grid, (const char *[]){rank, standing->entrant->name, mrae.text, worst.text,
                                            row->subject, has_points ? point : "", rows,
                                            has_noise ? noise : ""});
    }
}

static void explain_ranking(table *self)
{
    const ll_ranking *ranking = &self->ranking;
    ll_buffer *text = &self->text;
    for (int e = 0; e < self->score->entrant_count; e++) {
        const ll_standing *standing = &ranking->standings[e];
        const char *name = standing->entrant->name;
        if (standing->rows < ranking->rows) {
            ll_buffer_printf(text, "%s leaves out %d of the %d rows, so it has no rank.", name,
                             ranking->rows - standing->rows, ranking->rows);
            if (!isnan(standing->leaders_mrae))
                ll_buffer_printf(text, " On the rows that it gives, %s has an MRAE of %s.",
                                 ranking->standings->entrant->name,
                                 ll_round_percent(standing->leaders_mrae).text);
            ll_buffer_printf(text, "\n");
        }
        if (standing->false_alarms)
            ll_buffer_printf(text, "%s is above 0 in %d row(s) whose exact value is 0.\n", name,
                             standing->false_alarms);
    }
    if (ranking->rows_without_truth)
        ll_buffer_printf(text,
                         "%d row(s) have no relative error: the truth is 0, or was not seen.\n",
                         ranking->rows_without_truth);
    if (ranking->simulated_rows && !isnan(ranking->noise))
        ll_buffer_printf(text,
                         "The simulation's own uncertainty averages %s over these rows. Errors and "
                         "differences below that are noise; --precision reduces it.\n",
                         ll_round_percent(ranking->noise).text);
    ll_print_paragraph(self->out, text);
}

static void print_section(table *self)
{
    const char *label = ll_measure_table[self->measure].label;
    ll_grid rows = {.alignments = "nrrjlrrl"}, standings = {.alignments = "rlrrnrrr"};
    add_rows(self, &rows);
    add_standings(self, &standings);
    rows.out = standings.out = self->out;
    fprintf(self->out, "\n%s\n", label);
    add_rows(self, &rows);
    if (!ll_is_scored(self->measure))
        return;
    if (self->ranking.rows) {
        fprintf(self->out, "\n%s: ranking by mean relative error (MRAE), then by the worst\n",
                label);
        add_standings(self, &standings);
    }
    explain_ranking(self);
}

ll_status ll_write_score_table(FILE *out, const void *content, ll_error *error)
{
    const ll_score_report *report = content;
    const ll_score *score = report->score;
    table self = {.score = score, .out = out};
    if (*score->scenario->title)
        ll_buffer_printf(&self.text, "%s\n", score->scenario->title);
    describe_truth(score, &self.text);
    for (int e = 0; e < score->entrant_count; e++)
        describe_entrant(score, &score->entrants[e], &self.text);
    ll_print_wrapped(out, ll_buffer_text(&self.text), 2);
    ll_buffer_clear(&self.text);

    const unsigned shown = report->chosen ? report->chosen : ll_usual_measures(score);
    ll_arena arena = {0};
    /* Call congestion comes last, where the eye is when the output ends. */
    for (int measure = LL_MEASURES - 1; measure >= 0; measure--) {
        self.measure = measure;
        if ((shown >> measure & 1) && ll_rank(score, measure, &self.ranking, &arena) &&
            self.ranking.rows + self.ranking.rows_without_truth > 0)
            print_section(&self);
    }
    const bool failed = arena.failed || self.text.failed;
    ll_arena_free(&arena);
    ll_buffer_free(&self.text);
    return failed ? ll_no_memory(error) : LL_OK;
}
