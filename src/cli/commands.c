/* From the command line to a command, and from its end to an exit code. */
#include "src/cli/commands.h"

#include "model/headroom.h"
#include "src/cli/help.h"
#include "src/options/study_options.h"
#include "src/store/descriptors.h"
#include "src/text/suggest.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

const cli_command *const cli_commands[] = {
    &cli_run_command,     &cli_solve_command, &cli_check_command,
    &cli_score_command,   &cli_size_command,  &cli_import_command,
    &cli_methods_command, &cli_keys_command,  NULL,
};

static bool is_help(const char *word)
{
    return !strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help");
}

static const cli_command *find_command(const char *name)
{
    ll_suggestion suggestion = {.word = name};
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (strcmp((*command)->name, name) == 0)
            return *command;
        ll_offer(&suggestion, (*command)->name);
    }
    ll_error error;
    const bool is_misplaced = !suggestion.nearest && (*name == '-' || strpbrk(name, "./"));
    error = (ll_error){
        ll_say("unknown command '%.80s'", name),
        ll_say("%s", is_misplaced ? "the command comes first, as in `losslab run FILE --exact`"
                                  : ll_advice(&suggestion).text)};
    cli_report(NULL, LL_BAD_INPUT, &error);
    return NULL;
}

static int dispatch(int argc, char **argv, const ll_remote_workers *remote)
{
    if (argc < 2 || (argc == 2 && is_help(argv[1]))) {
        cli_print_overview(argc < 2 ? stderr : stdout, cli_commands);
        return argc < 2 ? CLI_BAD_INPUT : CLI_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("losslab %s\n", LL_VERSION);
        return CLI_SUCCESS;
    }
    bool wants_help = is_help(argv[1]);
    cli_call call = {.command = find_command(argv[1 + wants_help]), .argc = argc, .argv = argv};
    if (!call.command)
        return CLI_BAD_INPUT;
    for (int i = 2; i < argc && strcmp(argv[i], "--") != 0; i++)
        wants_help |= argv[i][0] == '-' && is_help(argv[i]);
    if (wants_help) {
        cli_print_help(stdout, call.command);
        return CLI_SUCCESS;
    }
    if (remote)
        call.options.remote = *remote;
    ll_error error;
    const ll_status status = cli_parse(&call, &error);
    cli_progress notices;
    const ll_observer observer = cli_start_progress(&notices, "losslab");
    if (status == LL_OK)
        ll_warn_of_options(&call.options, &observer);
    const int code = status == LL_OK ? call.command->run(&call) : cli_report(NULL, status, &error);
    ll_arena_free(&call.options.arena);
    return code;
}

int cli_main(int argc, char **argv, const ll_remote_workers *remote)
{
    ll_fill_standard_descriptors();
    /* These would end the program in silence; as errors they get a message and exit code 1. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (!ll_reserve_stack()) {
        fputs("losslab: out of memory\n", stderr);
        return CLI_FAILURE;
    }
    const int code = dispatch(argc, argv, remote);
    errno = 0;
    if (fflush(stdout) == 0 && !ferror(stdout))
        return code;
    /* A reader that has seen enough, as `head` does, needs no message. */
    if (errno != EPIPE)
        fprintf(stderr, "losslab: cannot write to standard output%s%s\n", errno ? ": " : "",
                errno ? strerror(errno) : "");
    return CLI_FAILURE;
}
