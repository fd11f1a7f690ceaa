/* Reads the words of a command line as files and options. */
#include "src/cli/cli.h"

#include "src/delivery/page.h"

#include <string.h>

const char *cli_value(const cli_call *call, const char *name)
{
    return ll_option_value(&call->options, name);
}

static ll_status take_option(cli_call *call, int *at, ll_error *error)
{
    const char *word = call->argv[*at], *equals = strchr(word, '=');
    const ll_option *option = NULL;
    LL_TRY(ll_find_option(&call->options, word, &option, error));
    const char *value = equals ? equals + 1 : NULL;
    /* Else `--out --exact` would make a folder of that name. */
    if (!value && option->value && *at + 1 < call->argc &&
        strncmp(call->argv[*at + 1], "--", 2) != 0)
        value = call->argv[++*at];
    LL_TRY(ll_set_option(&call->options, option->name, value, error));
    if (option->choices && strcmp(option->name, "format") == 0)
        call->format = (cli_format)ll_option_choice(&call->options, "format");
    return LL_OK;
}

ll_status cli_parse(cli_call *call, ll_error *error)
{
    call->options.command = call->command->bit;
    call->options.command_name = call->command->name;
    call->files = LL_NEW(&call->options.arena, const char *, call->argc);
    if (!call->files)
        return ll_no_memory(error);
    bool has_options = true;
    for (int at = 2; at < call->argc; at++) {
        const char *word = call->argv[at];
        if (has_options && strcmp(word, "--") == 0)
            has_options = false;
        else if (has_options && word[0] == '-' && word[1])
            LL_TRY(take_option(call, &at, error));
        else
            call->files[call->file_count++] = word;
    }
    int readers = 0;
    for (int f = 0; f < call->file_count; f++)
        readers += strcmp(call->files[f], "-") == 0;
    for (int i = 0; i < call->options.given_count; i++)
        readers += !strcmp(call->options.given[i].value, "-") &&
                   !strcmp(call->options.given[i].option->value, "FILE");
    if (readers > 1)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("only one file can be standard input"),
                                ll_say("name the others"));
    LL_TRY(ll_check_figure_option(&call->options, error));
    const cli_command *command = call->command;
    if (call->file_count < command->least_files)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("%s needs a %s file", command->name,
                                       command->bit == LL_IMPORT ? "topology" : "scenario"),
                                ll_say("see `losslab %s --help`", command->name));
    if (call->file_count > command->most_files)
        return ll_fail_advising(
            error, LL_BAD_INPUT,
            ll_say("%s takes %s file", command->name, command->most_files ? "one" : "no"),
            ll_say("leave out %.200s", call->files[command->most_files]));
    return LL_OK;
}
