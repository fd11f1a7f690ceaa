/* What a study did, in a few lines. */
#include "src/report/report.h"

#include "model/naming.h"
#include "src/study/study.h"
#include "src/text/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_ENTRIES = 4, MOST_SPANS = 4 };

/* One way of answering, and the runs of points that were answered so. */
typedef struct {
    char text[LL_MESSAGE_SIZE];
    int spans[MOST_SPANS][2];
    int span_count, points;
    bool has_more;
} entry;

typedef struct {
    entry entries[MOST_ENTRIES];
    int count;
    bool has_more;
} listing;

static void list(listing *self, const char *text, int point)
{
    entry *found = self->entries;
    while (found < self->entries + self->count && strcmp(found->text, text) != 0)
        found++;
    if (found == self->entries + MOST_ENTRIES) {
        self->has_more = true;
        return;
    }
    if (found == self->entries + self->count) {
        snprintf(found->text, sizeof found->text, "%s", text);
        self->count++;
    }
    found->points++;
    if (found->span_count && found->spans[found->span_count - 1][1] == point - 1) {
        found->spans[found->span_count - 1][1] = point;
    } else if (found->span_count < MOST_SPANS) {
        found->spans[found->span_count][0] = found->spans[found->span_count][1] = point;
        found->span_count++;
    } else {
        found->has_more = true;
    }
}

static void write_listing(const listing *self, const char *heading, ll_buffer *lines)
{
    for (const entry *at = self->entries; at < self->entries + self->count; at++) {
        ll_buffer_printf(lines, "%s: %s", heading, at->text);
        for (int s = 0; self->count > 1 && s < at->span_count; s++) {
            ll_buffer_printf(lines,
                             s                ? ", %d"
                             : at->points > 1 ? ", at points %d"
                                              : ", at point %d",
                             at->spans[s][0]);
            if (at->spans[s][1] > at->spans[s][0])
                ll_buffer_printf(lines, "-%d", at->spans[s][1]);
        }
        ll_buffer_printf(lines, "%s\n", at->has_more ? ", ..." : "");
    }
    if (self->has_more)
        ll_buffer_printf(lines, "%s: others at other points; see --format json\n", heading);
}

ll_status ll_describe_models(const ll_scenario *scenario, ll_buffer *lines, ll_error *error)
{
    listing models = {0};
    for (int p = 0; p < scenario->sweep.point_count; p++) {
        ll_system system;
        ll_settings settings;
        ll_message text;
        const ll_status status = ll_scenario_point(scenario, p, &system, &settings, error);
        if (status == LL_OK) {
            const ll_model_name model = ll_name_model(&system);
            ll_describe(&text, "%s (%s)", model.name, model.meaning);
            list(&models, text.text, p + 1);
        }
        ll_system_free(&system);
        LL_TRY(status);
    }
    write_listing(&models, "Model", lines);
    return lines->failed ? ll_no_memory(error) : LL_OK;
}

static void describe_simulation(const ll_results *results, ll_buffer *lines)
{
    listing ways = {0};
    for (int p = 0; p < results->point_count; p++) {
        const ll_settings *settings = &results->points[p].settings;
        ll_message length, text;
        ll_describe(
            &length, "%s replication%s of %s calls", ll_format_count(settings->replications).text,
            settings->replications > 1 ? "s" : "", ll_format_count((double)settings->calls).text);
        if (!isnan(settings->precision) && results->point_count > 1)
            ll_describe(&length, "until blocking is within %g%%", 100 * settings->precision);
        ll_describe(&text, "%s, %s engine%s, seed %" PRIu64 "%s, %g%% intervals", length.text,
                    ll_engine_of(settings->engine)->name,
                    results->points[p].is_engine_automatic ? " (chosen by auto)" : "",
                    settings->seed, settings->has_own_streams ? ", independent streams" : "",
                    100 * settings->confidence);
        list(&ways, text.text, p + 1);
    }
    write_listing(&ways, "Simulation", lines);
    const ll_baseline baseline = results->baseline;
    if (baseline.axis)
        ll_buffer_printf(lines, "Baseline: %s = %s\n", baseline.axis->name,
                         baseline.axis->labels[baseline.place].text);
}

static void describe_formula(const ll_results *results, int f, ll_buffer *lines)
{
    listing formulas = {0};
    for (int p = 0; p < results->point_count; p++) {
        const ll_formula_result *formula = &results->points[p].formulas[f];
        ll_message text = {"none"};
        if (formula->method)
            ll_describe(&text, "%s, %s", formula->method->name,
                        formula->is_exact ? "exact" : "approximate");
        else if (results->formula_count > 1)
            ll_describe(&text, "%s, no answer", results->methods.listed[f]->name);
        list(&formulas, text.text, p + 1);
    }
    write_listing(&formulas, "Formula", lines);
}

static void describe_analysis(const ll_results *results, ll_buffer *lines)
{
    for (int f = 0; f < results->formula_count; f++)
        describe_formula(results, f, lines);
    double states = 0, residual = 0, most_waiting = 0, at_cut = 0;
    for (int p = 0; p < results->point_count; p++) {
        const ll_exact_report *chain = &results->points[p].chain;
        states = fmax(states, chain->states);
        residual = fmax(residual, chain->residual);
        most_waiting = fmax(most_waiting, chain->most_waiting);
        at_cut = fmax(at_cut, chain->at_cut);
    }
    const char *bound = results->point_count > 1 ? "up to " : "";
    if (states > 0)
        ll_buffer_printf(lines, "Exact chain: %s%s states, residual %s%.1e\n", bound,
                         ll_format_count(states).text, bound, residual);
    if (most_waiting > 0)
        ll_buffer_printf(
            lines,
            "Redials in the chain: room for %s%s waiting callers, full with probability %s%.1e\n",
            bound, ll_format_count(most_waiting).text, bound, at_cut);
}

ll_status ll_describe_study(const ll_results *results, ll_buffer *lines, ll_error *error)
{
    LL_TRY(ll_describe_models(results->scenario, lines, error));
    if (results->is_simulated)
        describe_simulation(results, lines);
    describe_analysis(results, lines);
    return lines->failed ? ll_no_memory(error) : LL_OK;
}
