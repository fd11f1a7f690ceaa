#include "src/score/search.h"

#include "src/score/drawing.h"
#include "src/text/number.h"
#include "src/truth/variation.h"

#include <math.h>

/* Trials this close in every range tell the same story, and only the worse is kept. */
#define LIKENESS 0.05

typedef struct {
    const ll_search_plan *plan;
    ll_search *search;
    ll_diagnostics *diagnostics;
    ll_error *error;
} searcher;

static ll_status vary(const searcher *self, const ll_finding *trial, ll_scenario *scenario)
{
    ll_override changes[LL_MAX_RANGES];
    ll_number_text values[LL_MAX_RANGES];
    for (int i = 0; i < self->plan->range_count; i++) {
        const char *key = self->plan->ranges[i].key;
        values[i] = ll_format_number(trial->values[i]);
        changes[i] = (ll_override){key, values[i].text, key};
    }
    return ll_vary_point(self->search->scenario, trial->point, changes, self->plan->range_count,
                         scenario, self->error);
}

/* Noise must not pass for error, or the search would chase it. */
static double sure_error(double value, const ll_result_row *row)
{
    if (isnan(row->ci_low) || isnan(row->ci_high))
        return ll_relative_error(value, ll_true_value(row));
    return ll_relative_error(value, fmax(row->ci_low, fmin(value, row->ci_high)));
}

static ll_status take_worst_row(const searcher *self, const ll_score *score, ll_finding *trial)
{
    const ll_point_result *point = ll_truth_at(&score->truth, 0);
    bool is_answered = false;
    for (int r = 0; r < point->row_count; r++) {
        const ll_result_row *row = &point->rows[r];
        const double value = ll_entrant_value(score, score->entrants, 0, r);
        if (row->row.measure != self->plan->measure || isnan(value))
            continue;
        is_answered = true;
        const double error = sure_error(value, row);
        if (ll_true_value(row) >= self->plan->floor && !isnan(error) && !(error <= trial->error)) {
            trial->error = error;
            trial->value = value;
            trial->truth = *row;
        }
    }
    if (!is_answered)
        return ll_fail(self->error, LL_NOT_APPLICABLE, "%s gives no %s%s%s", score->entrants->name,
                       ll_measure_table[self->plan->measure].name,
                       *score->entrants->remark.text ? ": " : "", score->entrants->remark.text);
    if (isnan(trial->error)) {
        self->search->unscored++;
        return LL_OK;
    }
    ll_arena *arena = &self->search->arena;
    trial->is_simulated = score->truth.is_simulated[0];
    trial->method = ll_arena_printf(arena, "%s", score->entrants->name);
    trial->truth.row.subject = ll_arena_printf(arena, "%s", trial->truth.row.subject);
    trial->truth.row.name = ll_arena_printf(arena, "%s", trial->truth.row.name);
    return arena->failed ? ll_no_memory(self->error) : LL_OK;
}

static ll_status choose_formula(const ll_scenario *scenario, const ll_method **method,
                                ll_error *error)
{
    ll_system system;
    ll_settings settings;
    ll_status status = ll_scenario_point(scenario, 0, &system, &settings, error);
    if (status == LL_OK)
        status = ll_default_method(&system, method, error);
    ll_system_free(&system);
    return status;
}

/* Only the truth finds some scenarios invalid, such as those with a rule that leaves 0 to 1. */
static ll_status score_trial(const searcher *self, const ll_scenario *scenario, ll_finding *trial,
                             bool *is_invalid)
{
    ll_approximation approximation = self->plan->approximation;
    if (!approximation.method && !approximation.command && !approximation.function)
        LL_TRY(choose_formula(scenario, &approximation.method, self->error));
    ll_score_plan plan = {.approximations = &approximation,
                          .count = 1,
                          .seconds = self->plan->seconds,
                          .truth = self->plan->truth,
                          .measures = 1U << self->plan->measure};
    plan.truth.observer.progress = NULL;
    ll_score score;
    ll_status status = ll_score_run(&plan, scenario, &score, self->diagnostics, self->error);
    *is_invalid = status == LL_BAD_INPUT && score.is_answered;
    if (status == LL_OK)
        status = take_worst_row(self, &score, trial);
    ll_score_free(&score);
    return status;
}

static ll_status name_trial(const searcher *self, const ll_finding *trial, ll_status status)
{
    ll_message *named = &self->search->failed_trial;
    ll_describe(named, "the search was trying");
    if (self->search->scenario->sweep.point_count > 1)
        ll_describe(named, "%s point %d with", named->text, trial->point + 1);
    for (int i = 0; i < self->plan->range_count; i++)
        ll_describe(named, "%s --set %s=%s", named->text, self->plan->ranges[i].key,
                    ll_format_number(trial->values[i]).text);
    ll_describe(&self->error->cause, "%s; %s", self->error->cause.text, named->text);
    return status;
}

static ll_status run_trial(const searcher *self, ll_finding *trial)
{
    ll_search *search = self->search;
    ll_scenario scenario;
    ll_status status = vary(self, trial, &scenario);
    bool is_invalid = status == LL_BAD_INPUT;
    if (status == LL_OK)
        status = score_trial(self, &scenario, trial, &is_invalid);
    ll_scenario_free(&scenario);
    if (is_invalid && !search->invalid++)
        search->first_invalid = *self->error;
    const bool is_unanswered = status == LL_NOT_APPLICABLE || status == LL_TOO_LARGE;
    if (is_unanswered && !search->unanswered++)
        search->first_unanswered = *self->error;
    if (status == LL_OK || is_invalid || is_unanswered)
        return LL_OK;
    return ll_is_fatal(status) ? status : name_trial(self, trial, status);
}

static void file_in_order(ll_search *search, ll_finding trial)
{
    int at = search->trials++;
    for (; at > 0 && !isnan(trial.error) && !(search->findings[at - 1].error >= trial.error); at--)
        search->findings[at] = search->findings[at - 1];
    search->findings[at] = trial;
}

static bool is_like_a_kept_one(const ll_search *search, const ll_finding *trial)
{
    for (const ll_finding *kept = search->findings; kept < search->findings + search->kept;
         kept++) {
        bool is_like = kept->point == trial->point;
        for (int i = 0; is_like && i < search->plan->range_count; i++) {
            const ll_range *range = &search->plan->ranges[i];
            is_like = fabs(ll_range_place(range, kept->values[i]) -
                           ll_range_place(range, trial->values[i])) < LIKENESS;
        }
        if (is_like)
            return true;
    }
    return false;
}

static ll_status write_finding(const searcher *self, ll_finding *finding)
{
    ll_scenario scenario;
    ll_buffer text = {0};
    ll_status status = vary(self, finding, &scenario);
    if (status == LL_OK) {
        ll_scenario_write_point(&scenario, 0, &text);
        finding->text = ll_arena_printf(&self->search->arena, "%s", ll_buffer_text(&text));
        status = text.failed || !finding->text ? ll_no_memory(self->error) : LL_OK;
    }
    ll_buffer_free(&text);
    ll_scenario_free(&scenario);
    return status;
}

static ll_status refuse(const ll_search *search, ll_error *error)
{
    if (search->unscored)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("no trial has a true %s of at least %g",
                                       ll_measure_table[search->plan->measure].name,
                                       search->plan->floor),
                                ll_say("lower --floor, or raise the loads"));
    return ll_fail(error, LL_BAD_INPUT, "no trial within the ranges %s: %s",
                   search->unanswered ? "could be scored" : "is a valid scenario",
                   search->unanswered ? ll_error_text(&search->first_unanswered).text
                                      : ll_error_text(&search->first_invalid).text);
}

ll_status ll_search_run(const ll_search_plan *plan, const ll_scenario *scenario, ll_search *search,
                        ll_diagnostics *diagnostics, ll_error *error)
{
    *search = (ll_search){.plan = plan, .scenario = scenario};
    ll_system system;
    ll_settings settings;
    const ll_status status = ll_scenario_point(scenario, 0, &system, &settings, error);
    ll_system_free(&system);
    LL_TRY(status);
    search->seed = settings.seed;
    search->findings = LL_NEW(&search->arena, ll_finding, plan->trials);
    double *values = LL_NEW(&search->arena, double, plan->trials * plan->range_count);
    if (search->arena.failed)
        return ll_no_memory(error);
    const searcher self = {
        .plan = plan, .search = search, .diagnostics = diagnostics, .error = error};
    /* A stream that no replication has. */
    ll_random random;
    ll_random_start(&random, ~settings.seed, 0);
    while (search->trials < plan->trials) {
        ll_finding trial = {.values = &values[search->trials * plan->range_count], .error = NAN};
        if (!ll_draw_trial(search, &random, &trial))
            break;
        LL_TRY(run_trial(&self, &trial));
        file_in_order(search, trial);
        LL_TRY(ll_observe(&plan->truth.observer, (double)search->trials / plan->trials, error));
    }
    for (int t = 0; t < search->trials && search->kept < plan->keep; t++) {
        const ll_finding trial = search->findings[t];
        if (isnan(trial.error) || is_like_a_kept_one(search, &trial))
            continue;
        search->findings[search->kept] = trial;
        LL_TRY(write_finding(&self, &search->findings[search->kept++]));
    }
    return search->kept ? LL_OK : refuse(search, error);
}

void ll_search_free(ll_search *search)
{
    ll_arena_free(&search->arena);
    *search = (ll_search){0};
}
