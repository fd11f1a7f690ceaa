#include "src/score/charts.h"

#include <math.h>

/* One measure's rows. Points may differ in their rows, so these are found by name. */
typedef struct {
    const ll_score *score;
    const ll_row **rows;
    int row_count;
    const ll_entrant *entrants[LL_MAX_FORMULAS]; /* those that give the measure; the user's first */
    int entrant_count;
} drawn_measure;

static ll_sample sample_values(const void *context, int point, int subject)
{
    const drawn_measure *self = context;
    const ll_score *score = self->score;
    const ll_row *wanted = self->rows[subject];
    ll_sample sample = ll_empty_sample();
    ll_error unknown;
    const int r =
        ll_find_row(&score->catalog.pages[point], wanted->subject, wanted->name, &unknown);
    if (r == LL_NO_ROW)
        return sample;
    const ll_point_result *truth = ll_truth_at(&score->truth, point);
    const ll_result_row *row = &truth->rows[r];
    sample.exact = row->exact;
    if (row->remark == LL_REMARK_NO_LOSSES) {
        sample.bound = row->ci_high;
    } else {
        sample.simulated = row->simulated;
        sample.low = row->ci_low;
        sample.high = row->ci_high;
    }
    sample.confidence = truth->settings.confidence;
    for (int e = 0; e < self->entrant_count; e++) {
        sample.formulas[e] = ll_entrant_value(score, self->entrants[e], point, r);
        sample.is_approximate[e] = !self->entrants[e]->is_exact[point];
    }
    return sample;
}

static double percent_off(double value, double truth)
{
    return truth > 0 ? 100 * (value - truth) / truth : NAN;
}

/* A simulated truth stands at 0, so that its bar shows which errors are noise. */
static ll_sample sample_errors(const void *context, int point, int subject)
{
    const drawn_measure *self = context;
    ll_sample sample = sample_values(context, point, subject);
    const double truth = isnan(sample.exact) ? sample.simulated : sample.exact;
    for (int e = 0; e < self->entrant_count; e++)
        sample.formulas[e] = percent_off(sample.formulas[e], truth);
    sample.simulated = percent_off(sample.simulated, truth);
    sample.low = percent_off(sample.low, truth);
    sample.high = percent_off(sample.high, truth);
    sample.exact = sample.bound = NAN;
    return sample;
}

static bool gives(const ll_score *score, const ll_entrant *entrant, ll_measure measure)
{
    for (int p = 0; p < score->catalog.point_count; p++) {
        const ll_catalog_page *page = &score->catalog.pages[p];
        for (int r = 0; r < page->count; r++)
            if (page->rows[r].measure == measure && !isnan(ll_entrant_value(score, entrant, p, r)))
                return true;
    }
    return false;
}

static void choose_entrants(drawn_measure *self, ll_measure measure)
{
    const ll_score *score = self->score;
    for (int is_built_in = 0; is_built_in <= 1; is_built_in++) {
        for (int e = 0; e < score->entrant_count && self->entrant_count < LL_MAX_FORMULAS; e++) {
            const ll_entrant *entrant = &score->entrants[e];
            if ((entrant->source.method != NULL) == is_built_in && gives(score, entrant, measure))
                self->entrants[self->entrant_count++] = entrant;
        }
    }
}

/* From the point that has most of them. */
static void choose_rows(drawn_measure *self, ll_measure measure, ll_arena *arena)
{
    const ll_catalog *catalog = &self->score->catalog;
    const ll_catalog_page *fullest = catalog->pages;
    int most = 0;
    for (const ll_catalog_page *page = fullest; page < catalog->pages + catalog->point_count;
         page++) {
        int count = 0;
        for (int r = 0; r < page->count; r++)
            count += page->rows[r].measure == measure;
        if (count > most) {
            most = count;
            fullest = page;
        }
    }
    self->rows = LL_NEW(arena, const ll_row *, most);
    for (int r = 0; self->rows && r < fullest->count; r++)
        if (fullest->rows[r].measure == measure)
            self->rows[self->row_count++] = &fullest->rows[r];
}

static const char *const *name_subjects(const drawn_measure *self, ll_arena *arena)
{
    const char **names = LL_NEW(arena, const char *, self->row_count);
    for (int s = 0; names && s < self->row_count; s++) {
        const ll_row *row = self->rows[s];
        names[s] = ll_is_numbered(row->measure)
                       ? ll_arena_printf(arena, "%s, %s %d", row->subject,
                                         ll_numbered_word(row->measure), row->mode)
                       : row->subject;
    }
    return names;
}

static void make_pair(const drawn_measure *self, ll_measure measure, ll_chart pair[2],
                      ll_arena *arena)
{
    const ll_measure_info *info = &ll_measure_table[measure];
    ll_chart *values = &pair[0], *errors = &pair[1];
    *values = (ll_chart){.name = info->name,
                         .y_label = *info->unit
                                        ? ll_arena_printf(arena, "%s (%s)", info->label, info->unit)
                                        : info->label,
                         .subjects = name_subjects(self, arena),
                         .subject_count = self->row_count,
                         .sample = sample_values,
                         .context = self,
                         .meanings.omits_exactness = true};
    for (int e = 0; e < self->entrant_count; e++) {
        const ll_entrant *entrant = self->entrants[e];
        const bool is_exact = entrant->exact_points == self->score->catalog.point_count;
        values->meanings.formulas[e] = entrant->source.method
                                           ? ll_arena_printf(arena, "%s (%s)", entrant->name,
                                                             is_exact ? "exact" : "approximate")
                                           : entrant->name;
    }
    *errors = *values;
    errors->name = ll_arena_printf(arena, "%s-error", info->name);
    errors->y_label = ll_arena_printf(arena, "%s: error (%%)", info->label);
    errors->sample = sample_errors;
    errors->scale = LL_SCALE_LINEAR;
    errors->meanings.simulated = "Noise of the truth";
}

int ll_chart_score(const ll_score *score, unsigned measures, ll_chart *charts, ll_arena *arena)
{
    int count = 0;
    for (int measure = 0; measure < LL_MEASURES; measure++) {
        drawn_measure *drawn = measures >> measure & 1 ? LL_NEW(arena, drawn_measure, 1) : NULL;
        if (!drawn)
            continue;
        drawn->score = score;
        choose_entrants(drawn, measure);
        choose_rows(drawn, measure, arena);
        if (!drawn->entrant_count)
            continue;
        make_pair(drawn, measure, &charts[count], arena);
        count += 2;
    }
    return arena->failed ? 0 : count;
}
