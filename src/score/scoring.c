#include "src/score/scoring.h"

#include "src/score/writers.h"
#include "src/text/suggest.h"

#include <string.h>

#define DEFAULT_SECONDS 60
#define LEAST_SECONDS 0.001
#define MOST_SECONDS 1e6
#define DEFAULT_FLOOR 1e-6
#define HIGHEST_FLOOR 1e15

enum { DEFAULT_TRIALS = 200, DEFAULT_KEPT = 3 };

static ll_status refuse(const char *cause, const char *advice, ll_error *error)
{
    return ll_fail_advising(error, LL_BAD_INPUT, ll_say("%s", cause), ll_say("%s", advice));
}

static ll_status add_measure(const char *name, unsigned *measures, ll_error *error)
{
    ll_suggestion suggestion = {.word = name};
    for (int m = 0; m < LL_MEASURES; m++) {
        if (ll_is_measure_name(name, ll_measure_table[m].name)) {
            *measures |= 1U << m;
            return LL_OK;
        }
        ll_offer(&suggestion, ll_measure_table[m].name);
    }
    return refuse(ll_say("unknown --measure '%.80s'", name).text, ll_advice(&suggestion).text,
                  error);
}

static ll_status check_combination(const ll_options *options, ll_error *error)
{
    static const char *const of_search[] = {"range", "trials", "keep", "floor"};
    for (size_t i = 0; i < sizeof of_search / sizeof *of_search; i++)
        if (ll_option_value(options, of_search[i]) && !ll_option_value(options, "search"))
            return refuse(ll_say("--%s belongs to a search", of_search[i]).text, "add --search",
                          error);
    if (ll_option_value(options, "exact") && ll_option_value(options, "simulate"))
        return refuse("the truth is --exact or --simulate", "keep one", error);
    return LL_OK;
}

static ll_status read_plan(ll_scoring *self, const ll_options *options, ll_user_functions functions,
                           ll_error *error)
{
    LL_TRY(check_combination(options, error));
    ll_approximation *listed =
        LL_NEW(&self->arena, ll_approximation,
               1 + functions.count + (size_t)options->given_count * LL_MOST_METHODS);
    if (!listed)
        return ll_no_memory(error);
    ll_score_plan *plan = &self->plan;
    *plan = (ll_score_plan){.approximations = listed,
                            .adds_all_methods = !options->methods.count,
                            .seconds = DEFAULT_SECONDS,
                            .truth = {.threads = options->threads, .remote = options->remote}};
    plan->truth.choice = ll_option_value(options, "exact")      ? LL_TRUTH_EXACT
                         : ll_option_value(options, "simulate") ? LL_TRUTH_SIMULATION
                                                                : LL_TRUTH_BEST;
    for (int f = 0; f < functions.count; f++)
        listed[plan->count++].function = &functions.listed[f];
    for (int i = 0; i < options->given_count; i++) {
        const char *name = options->given[i].option->name, *value = options->given[i].value;
        ll_method_list methods = {0};
        if (strcmp(name, "method") == 0)
            LL_TRY(ll_read_methods(value, &methods, error));
        else if (strcmp(name, "values") == 0)
            listed[plan->count++].file = value;
        else if (strcmp(name, "command") == 0)
            listed[plan->count++].command = value;
        else if (strcmp(name, "measure") == 0)
            LL_TRY(add_measure(value, &plan->measures, error));
        for (int m = 0; m < methods.count; m++)
            listed[plan->count++].method = methods.listed[m];
    }
    return ll_option_number(options, "timeout", LEAST_SECONDS, MOST_SECONDS, false, &plan->seconds,
                            error);
}

static ll_status read_search(ll_scoring *self, const ll_options *options, ll_error *error)
{
    const ll_score_plan *given = &self->plan;
    if (ll_option_value(options, "values"))
        return refuse("--values has none for the scenarios that a search makes", "use --command",
                      error);
    if (given->count > 1)
        return refuse("a search is about one approximation",
                      given->approximations->function
                          ? "keep one function, and no --method or --command"
                          : "keep one --method or --command",
                      error);
    if (given->measures & (given->measures - 1) || self->shows_all)
        return refuse("a search is about one measure", "give one --measure", error);
    ll_search_plan *plan = &self->search_plan;
    *plan =
        (ll_search_plan){.seconds = given->seconds, .truth = given->truth, .floor = DEFAULT_FLOOR};
    if (given->count)
        plan->approximation = given->approximations[0];
    while (given->measures >> plan->measure > 1)
        plan->measure++;
    double trials = DEFAULT_TRIALS, keep = DEFAULT_KEPT;
    LL_TRY(ll_option_number(options, "trials", 1, LL_MAX_TRIALS, true, &trials, error));
    LL_TRY(ll_option_number(options, "keep", 1, LL_MOST_KEPT, true, &keep, error));
    plan->trials = (int)trials;
    plan->keep = (int)keep;
    return ll_option_number(options, "floor", 0, HIGHEST_FLOOR, false, &plan->floor, error);
}

static ll_status read_ranges(ll_scoring *self, const ll_options *options,
                             ll_diagnostics *diagnostics, ll_error *error)
{
    const char *texts[LL_MAX_RANGES];
    int count = 0;
    for (int i = 0; i < options->given_count; i++) {
        if (strcmp(options->given[i].option->name, "range") != 0)
            continue;
        if (count == LL_MAX_RANGES)
            return ll_fail(error, LL_TOO_LARGE, "a search takes at most %d ranges", LL_MAX_RANGES);
        texts[count++] = options->given[i].value;
    }
    if (!count)
        return refuse("--search needs a range", "add one such as --range link.capacity=20:60",
                      error);
    ll_range *ranges = LL_NEW(&self->arena, ll_range, count);
    if (!ranges)
        return ll_no_memory(error);
    self->search_plan.ranges = ranges;
    self->search_plan.range_count = count;
    ll_read_ranges(self->scenario, texts, count, ranges, &self->arena, diagnostics);
    return ll_first_error(diagnostics, error);
}

ll_status ll_prepare_scoring(ll_scoring *scoring, const ll_options *options,
                             ll_user_functions functions, const ll_scenario *scenario,
                             ll_diagnostics *diagnostics, ll_error *error)
{
    static const char *const of_score[] = {NULL};
    static const char *const of_search[] = {"range",   "trials",  "floor", "method",
                                            "command", "measure", NULL};
    *scoring = (ll_scoring){.scenario = scenario,
                            .folder = ll_option_value(options, "out"),
                            .is_search = ll_option_value(options, "search") != NULL,
                            .shows_all = ll_option_value(options, "all") != NULL};
    LL_TRY(read_plan(scoring, options, functions, error));
    if (scoring->is_search) {
        LL_TRY(read_search(scoring, options, error));
        LL_TRY(read_ranges(scoring, options, diagnostics, error));
    }
    return ll_stamp_options(options, scoring->is_search ? of_search : of_score, scenario,
                            &scoring->stamp, error);
}

ll_status ll_run_scoring(ll_scoring *scoring, ll_observer observer, ll_diagnostics *diagnostics,
                         ll_error *error)
{
    scoring->plan.truth.observer = scoring->search_plan.truth.observer = observer;
    if (scoring->is_search)
        return ll_search_run(&scoring->search_plan, scoring->scenario, &scoring->search,
                             diagnostics, error);
    return ll_score_run(&scoring->plan, scoring->scenario, &scoring->score, diagnostics, error);
}

static ll_score_report score_report(const ll_scoring *self)
{
    return (ll_score_report){&self->score, self->stamp.text,
                             self->shows_all ? ~0U : self->plan.measures};
}

static ll_search_report search_report(const ll_scoring *self)
{
    return (ll_search_report){&self->search, self->stamp.text, self->folder};
}

static ll_status write_either(FILE *out, const ll_scoring *self, ll_writer *of_score,
                              ll_writer *of_search, ll_error *error)
{
    const ll_score_report score = score_report(self);
    const ll_search_report search = search_report(self);
    return self->is_search ? of_search(out, &search, error) : of_score(out, &score, error);
}

ll_status ll_list_scoring(ll_cells *cells, const void *content, ll_error *error)
{
    const ll_scoring *self = content;
    const ll_score_report score = score_report(self);
    const ll_search_report search = search_report(self);
    return self->is_search ? ll_list_search(cells, &search, error)
                           : ll_list_score(cells, &score, error);
}

ll_status ll_write_scoring_table(FILE *out, const void *content, ll_error *error)
{
    return write_either(out, content, ll_write_score_table, ll_write_search_table, error);
}

ll_status ll_write_scoring_csv(FILE *out, const void *content, ll_error *error)
{
    return ll_list_scoring(&(ll_cells){.out = out}, content, error);
}

ll_status ll_write_scoring_json(FILE *out, const void *content, ll_error *error)
{
    return write_either(out, content, ll_write_score_json, ll_write_search_json, error);
}

void ll_list_scoring_warnings(const ll_scoring *scoring, ll_writer *writer, ll_buffer *lines)
{
    const ll_search *search = &scoring->search;
    if (search->unanswered && writer != ll_write_scoring_table)
        ll_buffer_printf(lines, "%d of %d trials had no answer; the first: %s\n",
                         search->unanswered, search->trials,
                         ll_error_text(&search->first_unanswered).text);
    if (scoring->is_search)
        return;
    if (scoring->score.truth.simulated_count && writer == ll_write_scoring_csv)
        ll_buffer_printf(lines, "a simulated truth is uncertain; the table and JSON show by how "
                                "much, and which errors are within noise\n");
    ll_list_score_warnings(&scoring->score, lines);
}

void ll_scoring_free(ll_scoring *scoring)
{
    ll_score_free(&scoring->score);
    ll_search_free(&scoring->search);
    ll_arena_free(&scoring->arena);
}
