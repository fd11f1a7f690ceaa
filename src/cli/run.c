/* `losslab run` and `losslab solve`. */
#include "src/cli/output.h"

#include "src/options/study_options.h"
#include "src/study/warnings.h"

#include <limits.h>
#include <signal.h>
#include <unistd.h>

enum { SLOW_TO_WRITE_ROWS = 20000 };

typedef struct {
    ll_scenario scenario;
    ll_claim claim; /* its path is NULL without --out */
} task;

static ll_study study_of(const cli_call *call)
{
    ll_study study = ll_study_of(&call->options);
    study.keeps_details = call->format == CLI_JSON || cli_value(call, "out");
    return study;
}

static int prepare(const cli_call *call, int file, task *self, ll_arena *arena)
{
    const int code = cli_read_scenario(call, call->files[file], &self->scenario);
    if (code != CLI_SUCCESS)
        return code;
    const ll_study study = study_of(call);
    ll_error error;
    ll_status status = ll_study_check(&study, &self->scenario, &error);
    if (status != LL_OK || !cli_value(call, "out"))
        return cli_report(self->scenario.name, status, &error);
    status = cli_claim_folder(call, file, &self->scenario, arena, &self->claim, &error);
    return cli_report(NULL, status, &error);
}

/* The journal is always up to date, so there is nothing to do but say so. */
static void on_interrupt(int number)
{
    static const char text[] = "\nlosslab: stopped; the same command resumes from the journal\n";
    (void)!write(STDERR_FILENO, text, sizeof text - 1);
    signal(number, SIG_DFL);
    raise(number);
}

static ll_status run_study(const cli_call *call, const task *self, ll_journal *journal,
                           ll_results *results, ll_error *error)
{
    ll_study study = study_of(call);
    cli_progress progress;
    study.journal = journal;
    study.observer = cli_start_progress(&progress, self->scenario.name);
    if (journal && study.simulates && signal(SIGINT, on_interrupt) == SIG_IGN)
        signal(SIGINT, SIG_IGN);
    ll_announce_resuming(&study);
    const ll_status status = ll_study_run(&study, &self->scenario, results, error);
    cli_clear_progress(&progress);
    return status;
}

/* A failure to write one copy of the results is no reason to withhold the other. */
static int deliver(const cli_call *call, int file, const task *self, const ll_results *results)
{
    ll_error folder_error, error;
    cli_progress progress;
    const ll_observer observer = cli_start_progress(&progress, self->scenario.name);
    const double rows = (double)results->point_count * results->points->row_count;
    if (self->claim.path && rows > SLOW_TO_WRITE_ROWS)
        cli_show_activity(&progress, "writing the results");
    const ll_order order = {&call->options, call->files[file], observer};
    const ll_status written =
        self->claim.path ? ll_save_results(&order, self->claim.path, results, &folder_error)
                         : LL_OK;
    cli_clear_progress(&progress);
    const ll_status printed = cli_print_results(call, file, results, &error);
    if (isatty(STDOUT_FILENO))
        fflush(stdout);
    if (call->format == CLI_CSV || call->format == CLI_LATEX) /* the others have a place for it */
        ll_name_chosen_engines(results, &observer);
    ll_warn_of_results(results, &observer);
    const int codes = cli_report(NULL, printed, &error) | cli_report(NULL, written, &folder_error);
    return codes ? CLI_FAILURE : CLI_SUCCESS;
}

/* `has_gaps` is set by a formula that did not converge, after which the other files still run. */
static int perform(const cli_call *call, int file, const task *self, bool *has_gaps)
{
    ll_folder folder = {.file = -1};
    ll_results results = {0};
    ll_error error;
    ll_status status = self->claim.path ? ll_folder_open(&self->claim, &folder, &error) : LL_OK;
    if (status == LL_OK)
        status = run_study(call, self, folder.journal, &results, &error);
    const int code = status == LL_OK ? deliver(call, file, self, &results)
                                     : cli_report(self->scenario.name, status, &error);
    if (*results.failure.cause.text)
        *has_gaps = cli_report(self->scenario.name, LL_FAILED, &results.failure) != CLI_SUCCESS;
    ll_results_free(&results);
    ll_folder_close(&folder);
    return code;
}

static int answer_files(const cli_call *call)
{
    ll_arena arena = {0};
    ll_error error;
    task *tasks = LL_NEW(&arena, task, call->file_count);
    if (!tasks)
        return cli_report(NULL, ll_no_memory(&error), &error);
    int worst = CLI_SUCCESS;
    for (int f = 0; f < call->file_count; f++) {
        const int code = prepare(call, f, &tasks[f], &arena);
        worst = code > worst ? code : worst;
    }
    bool has_gaps = false;
    for (int f = 0; f < call->file_count; f++) {
        if (worst == CLI_SUCCESS)
            worst = perform(call, f, &tasks[f], &has_gaps);
        ll_scenario_free(&tasks[f].scenario);
    }
    ll_arena_free(&arena);
    return worst == CLI_SUCCESS && has_gaps ? CLI_FAILURE : worst;
}

const cli_command cli_run_command = {
    .name = "run",
    .bit = LL_RUN,
    .least_files = 1,
    .most_files = INT_MAX,
    .summary = "simulate, with the formula beside the result",
    .details = "Simulates every point of each file, and prints the means and their confidence "
               "intervals beside the formula. A FILE of - is standard input.\n\n"
               "With --out, each finished replication goes to a journal, so the same command "
               "resumes a broken run. Several files get a folder each.\n\n"
               "The engines: events simulates anything, call by call. vector, also called markov, "
               "is several times as fast on one link with exponential times. splitting measures "
               "very rare losses on such a link. auto picks one from a short pilot run.",
    .examples = "  losslab run link.cfg\n"
                "  losslab run link.cfg --set classes.voice.load=15 --calls 1e7\n"
                "  losslab run link.cfg --engine auto --precision 0.01 --exact\n"
                "  losslab run link.cfg --method recursion,refined\n"
                "  losslab run policies.cfg --baseline reservation=0\n"
                "  losslab run link.cfg --format csv --out results\n",
    .run = answer_files};

const cli_command cli_solve_command = {
    .name = "solve",
    .bit = LL_SOLVE,
    .least_files = 1,
    .most_files = INT_MAX,
    .summary = "compute the formula alone, or the exact chain too",
    .details = "Computes every point of each file by formula, without simulating. A FILE of - is "
               "standard input.",
    .examples = "  losslab solve link.cfg\n"
                "  losslab solve link.cfg --exact --method recursion,refined\n"
                "  losslab solve link.cfg --set link.capacity=40 --format csv\n",
    .run = answer_files};
