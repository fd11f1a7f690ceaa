/* From a command's name and options to its answer. */
#include "src/api/answer.h"

#include "src/options/study_options.h"
#include "src/text/suggest.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    unsigned bit;
    ll_answerer *answer;
} commands[] = {{"run", LL_RUN, ll_answer_study},
                {"solve", LL_SOLVE, ll_answer_study},
                {"score", LL_SCORE, ll_answer_score},
                {"size", LL_SIZE, ll_answer_size},
                {"check", LL_CHECK, ll_answer_check}};

static ll_status find_command(const char *name, ll_options *options, ll_answerer **answer,
                              ll_error *error)
{
    ll_suggestion suggestion = {.word = name};
    for (size_t c = 0; c < sizeof commands / sizeof *commands; c++) {
        if (strcmp(commands[c].name, name) == 0) {
            options->command = commands[c].bit;
            options->command_name = commands[c].name;
            *answer = commands[c].answer;
            return LL_OK;
        }
        ll_offer(&suggestion, commands[c].name);
    }
    return ll_fail_advising(error, LL_BAD_INPUT, ll_say("unknown command '%.80s'", name),
                            ll_advice(&suggestion));
}

/* What losslab_use_...() chose counts as an option, unless that was given. */
static ll_status add_choices(const ll_study *chosen, ll_options *options, ll_error *error)
{
    if (options->command == LL_CHECK)
        return LL_OK;
    if (chosen->method && !options->methods.count)
        LL_TRY(ll_set_option(options, "method", chosen->method->name, error));
    if (chosen->exact != LL_EXACT_NO && !ll_option_value(options, "exact"))
        LL_TRY(ll_set_option(options, "exact", NULL, error));
    options->threads = options->threads ? options->threads : chosen->threads;
    return LL_OK;
}

static ll_status read_options(ll_work_call *call, const char *const *words, ll_options *options)
{
    for (; words && *words; words++) {
        const char *equals = strchr(*words, '=');
        LL_TRY(ll_set_option(options, ll_say("%.*s", (int)strcspn(*words, "="), *words).text,
                             equals ? equals + 1 : NULL, &call->error));
    }
    LL_TRY(add_choices(&call->scenario->study, options, &call->error));
    LL_TRY(ll_check_figure_option(options, &call->error));
    const ll_observer observer = ll_observer_of(call);
    ll_warn_of_options(options, &observer);
    return LL_OK;
}

static ll_status fill(ll_work_call *call, const char *command, const char *const *words,
                      losslab_answer *answer)
{
    ll_options *options = &answer->options;
    ll_answerer *work = NULL;
    LL_TRY(find_command(command, options, &work, &call->error));
    LL_TRY(read_options(call, words, options));
    LL_TRY(ll_read_called_scenario(call, options->overrides, options->override_count,
                                   &answer->scenario));
    LL_TRY(work(call, answer));
    return ll_finish_answer(answer, &call->error);
}

losslab_status losslab_ask(losslab_scenario *scenario, const char *command,
                           const char *const *options, losslab_answer **answer)
{
    ll_work_call call;
    const bool has_begun = ll_begin_work(&call, scenario);
    *answer = has_begun ? calloc(1, sizeof **answer) : NULL;
    const losslab_status status =
        ll_end_work(&call, *answer ? fill(&call, command, options, *answer) : LL_NO_MEMORY);
    if (status != LOSSLAB_OK && status != LOSSLAB_INCOMPLETE) {
        losslab_answer_free(*answer);
        *answer = NULL;
    }
    return status;
}
