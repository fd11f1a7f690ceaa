#include "src/score/score.h"

#include "src/text/unicode.h"

#include <math.h>
#include <string.h>

enum { WIDEST_NAME = 24 };

typedef struct {
    const ll_score_plan *plan;
    ll_score *score;
    ll_error *error;
} scorer;

static bool is_name_taken(const ll_score *score, const char *name)
{
    bool is_taken = false;
    for (int e = 0; e < score->entrant_count; e++)
        is_taken |= strcmp(score->entrants[e].name, name) == 0;
    for (const ll_method *const *method = ll_methods; *method; method++)
        is_taken |= strcmp((*method)->name, name) == 0;
    return is_taken;
}

static const char *name_or(const char *name, const char *plain)
{
    const bool is_fit = name && *name && strcmp(name, "-") != 0 && ll_is_utf8(name) &&
                        ll_text_width(name) <= WIDEST_NAME;
    return is_fit ? name : plain;
}

static const char *name_for(ll_score *score, const ll_approximation *source)
{
    if (source->method)
        return source->method->name;
    const char *stem = "command";
    if (source->function) {
        stem = name_or(source->function->name, "function");
    } else if (source->file) {
        const char *slash = strrchr(source->file, '/');
        stem = name_or(slash ? slash + 1 : source->file, "values");
    }
    const char *name = stem;
    for (int number = 2; name && is_name_taken(score, name); number++)
        name = ll_arena_printf(&score->arena, "%s-%d", stem, number);
    return name;
}

static void enter(ll_score *score, ll_approximation source)
{
    for (int e = 0; source.method && e < score->entrant_count; e++)
        if (score->entrants[e].source.method == source.method)
            return;
    const ll_entrant entrant = {.source = source,
                                .name = name_for(score, &source),
                                .values = LL_NEW(&score->arena, double, score->catalog.row_count),
                                .is_exact =
                                    LL_NEW(&score->arena, bool, score->catalog.point_count)};
    if (score->arena.failed)
        return;
    for (int r = 0; r < score->catalog.row_count; r++)
        entrant.values[r] = NAN;
    score->entrants[score->entrant_count++] = entrant;
}

/* LL_OK if the method applies to some point, and else the first point's refusal. */
static ll_status choose_points(const scorer *self, ll_entrant *entrant, bool *chosen)
{
    const ll_scenario *scenario = self->score->scenario;
    ll_status verdict = LL_NOT_APPLICABLE;
    for (int point = 0; point < scenario->sweep.point_count; point++) {
        ll_system system;
        ll_settings settings;
        ll_status status = ll_scenario_point(scenario, point, &system, &settings, self->error);
        if (status == LL_OK)
            status = ll_method_accepts(entrant->source.method, &system, self->error);
        ll_system_free(&system);
        if (status == LL_NO_MEMORY)
            return status;
        chosen[point] = status == LL_OK;
        verdict = chosen[point] ? LL_OK : verdict;
        if (!chosen[point] && !*entrant->remark.text)
            entrant->remark = self->error->cause;
    }
    if (verdict != LL_OK)
        *self->error = (ll_error){
            .cause = ll_say("%s does not apply: %s", entrant->name, entrant->remark.text)};
    return verdict;
}

static ll_status run_method(const scorer *self, ll_entrant *entrant, bool *chosen)
{
    ll_score *score = self->score;
    LL_TRY(choose_points(self, entrant, chosen));
    const ll_study study = {.method = entrant->source.method,
                            .chosen_points = chosen,
                            .threads = self->plan->truth.threads,
                            .observer = self->plan->truth.observer};
    ll_results results;
    const ll_status status = ll_study_run(&study, score->scenario, &results, self->error);
    entrant->has_failed = status == LL_OK && *results.failure.cause.text;
    if (entrant->has_failed)
        entrant->remark = results.failure.cause;
    for (int p = 0; status == LL_OK && p < results.point_count; p++) {
        const ll_point_result *point = &results.points[p];
        if (!chosen[p])
            continue;
        for (int r = 0; r < point->row_count; r++)
            entrant->values[score->catalog.pages[p].first + r] = point->rows[r].analytic;
        score->has_two_states |= point->has_two_states;
        entrant->is_exact[p] = point->is_exact;
        entrant->exact_points += point->is_exact;
        if (!*entrant->remark.text)
            ll_describe(&entrant->remark, "%s", point->method_note);
    }
    ll_results_free(&results);
    return status;
}

/* Those that were not asked for by name drop out if they apply nowhere. */
static ll_status run_methods(const scorer *self, int named)
{
    ll_score *score = self->score;
    bool *chosen = LL_NEW(&score->arena, bool, score->catalog.point_count);
    if (!chosen)
        return ll_no_memory(self->error);
    int kept = 0;
    for (int e = 0; e < score->entrant_count; e++) {
        ll_entrant *entrant = &score->entrants[e];
        const ll_status status = entrant->source.method ? run_method(self, entrant, chosen) : LL_OK;
        if (status == LL_OK)
            score->entrants[kept++] = *entrant;
        else if (status != LL_NOT_APPLICABLE || e < named)
            return status;
    }
    score->entrant_count = kept;
    return kept ? LL_OK
                : ll_fail_advising(
                      self->error, LL_NOT_APPLICABLE,
                      ll_say("no method applies to this scenario (see `losslab methods`)"),
                      ll_say("score your own with --values or --command"));
}

ll_status ll_score_run(const ll_score_plan *plan, const ll_scenario *scenario, ll_score *score,
                       ll_diagnostics *diagnostics, ll_error *error)
{
    *score = (ll_score){.scenario = scenario};
    const scorer self = {plan, score, error};
    LL_TRY(ll_make_catalog(scenario, &score->catalog, &score->arena, error));
    for (int m = 0; m < LL_MEASURES; m++)
        if ((plan->measures & ~score->catalog.measures) >> m & 1)
            return ll_fail_advising(error, LL_NOT_APPLICABLE,
                                    ll_say("the scenario has no %s", ll_measure_table[m].name),
                                    ll_say("choose another --measure"));
    int methods = 0;
    while (plan->adds_all_methods && ll_methods[methods])
        methods++;
    score->entrants = LL_NEW(&score->arena, ll_entrant, plan->count + methods);
    for (int a = 0; score->entrants && a < plan->count; a++)
        enter(score, plan->approximations[a]);
    const int named = score->entrant_count;
    for (int m = 0; score->entrants && m < methods; m++)
        enter(score, (ll_approximation){.method = ll_methods[m]});
    if (!score->entrants || score->arena.failed)
        return ll_no_memory(error);

    const ll_asking asking = {scenario, &score->catalog, plan->seconds, &plan->truth.observer,
                              diagnostics};
    for (ll_entrant *entrant = score->entrants; entrant < score->entrants + named; entrant++)
        if (entrant->source.file)
            ll_read_entrant_file(&asking, entrant);
    LL_TRY(ll_first_error(diagnostics, error));
    for (ll_entrant *entrant = score->entrants; entrant < score->entrants + named; entrant++)
        if (entrant->source.command || entrant->source.function)
            LL_TRY(ll_ask_entrant(&asking, entrant, error));
    score->is_answered = true;
    LL_TRY(run_methods(&self, named));
    return ll_find_truth(&plan->truth, scenario, &score->truth, error);
}

unsigned ll_usual_measures(const ll_score *score)
{
    unsigned usual = 0;
    for (int p = 0; p < score->catalog.point_count; p++) {
        const ll_catalog_page *page = &score->catalog.pages[p];
        for (int r = 0; r < page->count; r++) {
            bool is_usual = page->rows[r].measure == LL_CALL_CONGESTION;
            for (int e = 0; e < score->entrant_count; e++)
                is_usual |= !score->entrants[e].source.method &&
                            !isnan(ll_entrant_value(score, &score->entrants[e], p, r));
            usual |= (unsigned)is_usual << page->rows[r].measure;
        }
    }
    return usual ? usual : ~0U;
}

void ll_score_free(ll_score *score)
{
    ll_truth_free(&score->truth);
    ll_arena_free(&score->arena);
    *score = (ll_score){0};
}
