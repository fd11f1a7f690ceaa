/* The program's commands, with an answer in place of their printing. */
#include "src/api/answer.h"

#include "src/options/study_options.h"
#include "src/report/grid.h"
#include "src/report/outline.h"
#include "src/study/warnings.h"

#include <string.h>
#include <strings.h>

static ll_order order_of(ll_work_call *call, const losslab_answer *answer)
{
    const char *path = call->scenario->path;
    return (ll_order){&answer->options, path ? path : "-", ll_observer_of(call)};
}

/* A failure to write the folder is no reason to withhold the answer. */
static void note_saving(ll_work_call *call, ll_status saved, const ll_error *error)
{
    if (saved != LL_OK)
        ll_report_gap(call, NULL, error);
}

static ll_status run_study(ll_work_call *call, losslab_answer *answer, const ll_study *study)
{
    const char *folder = ll_option_value(&answer->options, "out");
    const ll_order order = order_of(call, answer);
    ll_results *results = &answer->results;
    call->file = answer->scenario.name;
    ll_announce_resuming(study);
    LL_TRY(ll_study_run(study, &answer->scenario, results, &call->error));
    ll_error error;
    if (folder)
        note_saving(call, ll_save_results(&order, folder, results, &error), &error);
    ll_name_chosen_engines(results, &study->observer);
    ll_warn_of_results(results, &study->observer);
    ll_report_gap(call, call->file, &results->failure);
    return LL_OK;
}

static ll_status run_in_folder(ll_work_call *call, losslab_answer *answer, ll_study study,
                               const char *path)
{
    call->file = answer->scenario.name;
    LL_TRY(ll_study_check(&study, &answer->scenario, &call->error));
    call->file = NULL;
    ll_claim claim;
    LL_TRY(ll_claim_results(&answer->options, path, &answer->scenario, &claim, &call->error));
    ll_folder folder = {.file = -1};
    ll_status status = ll_folder_open(&claim, &folder, &call->error);
    study.journal = folder.journal;
    if (status == LL_OK)
        status = run_study(call, answer, &study);
    ll_folder_close(&folder);
    return status;
}

ll_status ll_answer_study(ll_work_call *call, losslab_answer *answer)
{
    const ll_options *options = &answer->options;
    const char *folder = ll_option_value(options, "out");
    const char *format = ll_option_value(options, "format");
    ll_study study = ll_study_of(options);
    study.keeps_details = folder || !format || strcasecmp(format, "json") == 0;
    study.observer = ll_observer_of(call);
    answer->report = (ll_report){&answer->results, ll_option_value(options, "all") != NULL};
    answer->content = &answer->report;
    answer->list = ll_list_results;
    for (int f = 0; f < LL_PUBLIC_FORMATS; f++)
        answer->writers[f] = ll_results_writer((losslab_format)f);
    return folder ? run_in_folder(call, answer, study, folder) : run_study(call, answer, &study);
}

static ll_status run_scoring(ll_work_call *call, ll_scoring *scoring)
{
    ll_diagnostics diagnostics = {0};
    call->file = scoring->scenario->name;
    ll_status status = ll_run_scoring(scoring, ll_observer_of(call), &diagnostics, &call->error);
    const bool has_bad_rows = diagnostics.errors > 0;
    status = ll_pass_diagnostics(call, &diagnostics, status);
    if (has_bad_rows && scoring->is_search)
        call->error = (ll_error){.cause = scoring->search.failed_trial};
    return status;
}

ll_status ll_answer_score(ll_work_call *call, losslab_answer *answer)
{
    ll_scoring *scoring = &answer->scoring;
    answer->content = scoring;
    answer->list = ll_list_scoring;
    answer->writers[LOSSLAB_TABLE] = ll_write_scoring_table;
    answer->writers[LOSSLAB_CSV] = ll_write_scoring_csv;
    answer->writers[LOSSLAB_JSON] = ll_write_scoring_json;
    const ll_user_functions functions = ll_functions_of(call, &answer->options.arena);
    if (answer->options.arena.failed)
        return ll_no_memory(&call->error);
    ll_diagnostics diagnostics = {0};
    const ll_status prepared = ll_prepare_scoring(scoring, &answer->options, functions,
                                                  &answer->scenario, &diagnostics, &call->error);
    LL_TRY(ll_pass_diagnostics(call, &diagnostics, prepared));
    LL_TRY(ll_check_scoring_folder(&answer->options, scoring, &call->error));
    LL_TRY(run_scoring(call, scoring));
    const ll_order order = order_of(call, answer);
    ll_error error;
    note_saving(call, ll_save_scoring(&order, scoring, &error), &error);
    ll_buffer warnings = {0};
    ll_list_scoring_warnings(scoring, ll_write_scoring_csv, &warnings);
    return ll_pass_warnings(call, &warnings);
}

ll_status ll_answer_size(ll_work_call *call, losslab_answer *answer)
{
    ll_sizing *sizing = &answer->sizing;
    answer->content = sizing;
    answer->list = ll_list_sizing;
    answer->writers[LOSSLAB_TABLE] = ll_write_sizing_table;
    answer->writers[LOSSLAB_CSV] = ll_write_sizing_csv;
    answer->writers[LOSSLAB_JSON] = ll_write_sizing_json;
    LL_TRY(ll_prepare_sizing(sizing, &answer->options, &answer->scenario, &call->error));
    LL_TRY(ll_check_sizing_folder(sizing, &call->error));
    call->file = answer->scenario.name;
    const ll_order order = order_of(call, answer);
    LL_TRY(ll_run_sizing(sizing, order.observer, &call->error));
    ll_error error;
    note_saving(call, ll_save_sizing(&order, sizing, &error), &error);
    ll_buffer warnings = {0};
    ll_list_sizing_warnings(sizing, ll_write_sizing_csv, &warnings);
    return ll_pass_warnings(call, &warnings);
}

static ll_status write_outline(FILE *out, const void *content, ll_error *error)
{
    (void)error;
    ll_print_wrapped(out, ll_buffer_text(&((const losslab_answer *)content)->outline), 2);
    return LL_OK;
}

static void put_part(ll_cells *cells, const char *start, size_t length)
{
    ll_buffer part = {0};
    ll_buffer_add(&part, start, length);
    cells->failed |= part.failed;
    ll_put_text(cells, ll_buffer_text(&part));
    ll_buffer_free(&part);
}

/* Each line is "Item: value". The first has the file's name in the item's place. A title may
 * hold line breaks of its own. */
static ll_status list_outline(ll_cells *cells, const void *content, ll_error *error)
{
    (void)error;
    enum { TITLE_LINE = 2 };
    const losslab_answer *answer = content;
    ll_put_names(cells, "item,value");
    ll_end_line(cells);
    ll_put_text(cells, "Scenario");
    for (const char *at = ll_buffer_text(&answer->outline) + strlen(answer->scenario.name); *at;) {
        at += strspn(at, ": ");
        const size_t title = cells->lines == TITLE_LINE ? strlen(answer->scenario.title) : 0;
        const size_t length = title + strcspn(at + title, "\n");
        put_part(cells, at, length);
        ll_end_line(cells);
        at += length + (at[length] == '\n');
        const char *colon = strstr(at, ": ");
        const size_t item = colon && colon < at + strcspn(at, "\n") ? (size_t)(colon - at) : 0;
        if (*at)
            put_part(cells, at, item);
        at += item;
    }
    return LL_OK;
}

static ll_status write_outline_csv(FILE *out, const void *content, ll_error *error)
{
    return list_outline(&(ll_cells){.out = out}, content, error);
}

ll_status ll_answer_check(ll_work_call *call, losslab_answer *answer)
{
    answer->content = answer;
    answer->list = list_outline;
    answer->writers[LOSSLAB_TABLE] = write_outline;
    answer->writers[LOSSLAB_CSV] = write_outline_csv;
    return ll_outline_scenario(&answer->scenario, &answer->outline, &call->error);
}
