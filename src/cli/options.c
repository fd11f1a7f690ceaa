/* The options of every command, and the reading of them. */
#include "src/cli/cli.h"

#include "src/text/number.h"
#include "src/text/suggest.h"

#include <string.h>
#include <strings.h>

enum {
    ANSWERING = CLI_RUN | CLI_SOLVE | CLI_SCORE | CLI_SIZE,
    SIMULATING = CLI_RUN | CLI_SCORE | CLI_SIZE
};

const cli_option cli_options[] = {
    {"values", "FILE", CLI_SCORE, "also score this CSV file of point,subject,measure,value", NULL,
     NULL},
    {"command", "TEXT", CLI_SCORE, "also score what this shell command prints", NULL, NULL},
    {"timeout", "SECONDS", CLI_SCORE, "for the command, at each point (default 60)", NULL, NULL},
    {"measure", "NAME", CLI_SCORE, "score only this measure; may be repeated", NULL, NULL},
    {"simulate", NULL, CLI_SCORE, "simulate the truth even where the exact chain fits", NULL, NULL},
    {"search", NULL, CLI_SCORE, "look for where an approximation is worst", NULL, NULL},
    {"range", "KEY=A:B", CLI_SCORE, "a key that the search varies; may be repeated", NULL, NULL},
    {"trials", "N", CLI_SCORE, "scenarios that the search tries (default 200)", NULL, NULL},
    {"keep", "N", CLI_SCORE, "worst scenarios that it reports (default 3)", NULL, NULL},
    {"floor", "P", CLI_SCORE, "the least true value that it counts (default 1e-6)", NULL, NULL},
    {"target", "P", CLI_SIZE, "call congestion to meet, for classes without their own", NULL, NULL},
    {"for", "WHAT", CLI_SIZE, "what to find", "capacity|load|reservation|offered|sources", NULL},
    {"link", "NAME", CLI_SIZE, "in a network, size this link alone (default: all links alike)",
     NULL, NULL},
    {"class", "NAME", CLI_SIZE, "for --for sources: the class whose sources are counted", NULL,
     NULL},
    {"simulate", NULL, CLI_SIZE, "size by simulation, even where a formula or the chain would do",
     NULL, NULL},
    {"scale-thresholds", NULL, CLI_SIZE, "move thresholds in proportion to the capacity", NULL,
     NULL},
    {"no-confirm", NULL, CLI_SIZE, "do not check an approximate answer", NULL, NULL},
    {"set", "KEY=VALUE", ANSWERING | CLI_CHECK, "change a key, or pick one value of a sweep axis",
     NULL, NULL},
    {"format", "FORMAT", CLI_RUN | CLI_SOLVE, "what to print", "table|csv|json|latex", NULL},
    {"format", "FORMAT", CLI_SCORE | CLI_SIZE, "what to print", "table|csv|json", NULL},
    {"all", NULL, CLI_RUN | CLI_SOLVE,
     "show every measure of a sweep, and every row of a long table", NULL, NULL},
    {"all", NULL, CLI_SCORE, "show every measure in the table", NULL, NULL},
    {"out", "DIR", ANSWERING, "also write the results to this folder", NULL, NULL},
    {"figures", "FORMATS", ANSWERING, "for --out: pdf,png as well as svg, or none", NULL, NULL},
    {"overwrite", NULL, ANSWERING, "replace another scenario's results there", NULL, NULL},
    {"method", "NAMES", CLI_RUN | CLI_SOLVE,
     "the formula, or several with commas between; `losslab methods` lists them", NULL, NULL},
    {"method", "NAME", CLI_SIZE, "the formula; `losslab methods` lists them", NULL, NULL},
    {"method", "NAMES", CLI_SCORE, "of the built-in methods, score only these; may be repeated",
     NULL, NULL},
    {"exact", NULL, CLI_RUN | CLI_SOLVE, "also solve the Markov chain of the real mechanics", NULL,
     NULL},
    {"exact", NULL, CLI_SCORE, "refuse, rather than simulate, where the exact chain does not fit",
     NULL, NULL},
    {"exact", NULL, CLI_SIZE, "size by the exact chain", NULL, NULL},
    {"baseline", "AXIS=VALUE", CLI_RUN, "give each point's change from the point with this value",
     NULL, NULL},
    {"replications", "N", SIMULATING, "independent runs (default 7)", NULL,
     "simulation.replications"},
    {"calls", "N", SIMULATING, "arrivals per replication, after the warm-up (default 1e6)", NULL,
     "simulation.calls"},
    {"seed", "N", SIMULATING, "of the random numbers (default 1)", NULL, "simulation.seed"},
    {"engine", "NAME", SIMULATING, "how to simulate (markov is the vector engine)",
     "events|markov|vector|splitting|auto", "simulation.engine"},
    {"precision", "R", SIMULATING, "go on until all blocking is within this fraction, such as 0.01",
     NULL, "simulation.precision"},
    {"budget", "N", SIMULATING, "the most calls for that at a point (default 2e9; markov 5e10)",
     NULL, "simulation.budget"},
    {"allow-endless", NULL, CLI_RUN, "start even a run that would take over a year", NULL, NULL},
    {"threads", "N", ANSWERING, "how many to use (default: all processors)", NULL, NULL},
    {0}};

const char *cli_value(const cli_call *call, const char *name)
{
    for (int i = call->given_count - 1; i >= 0; i--)
        if (strcmp(call->given[i].option->name, name) == 0)
            return call->given[i].value;
    return NULL;
}

/* The place of a word in "a|b|c", or -1. */
static int place_among(const char *choices, const char *word)
{
    for (int place = 0; *choices; place++) {
        const size_t length = strcspn(choices, "|");
        if (length == strlen(word) && strncasecmp(choices, word, length) == 0)
            return place;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

/* One file of options may serve run, solve and check alike. */
static bool is_taken_by(const cli_option *option, const cli_command *command)
{
    const bool reads_scenario = command->bit & (CLI_SOLVE | CLI_CHECK);
    return (option->commands & command->bit) || (option->key && reads_scenario);
}

static ll_status find_option(const cli_call *call, const char *word, const cli_option **found,
                             ll_error *error)
{
    char name[64];
    const char *start = word + (word[1] == '-' ? 2 : 1);
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    ll_suggestion suggestion = {.word = name};
    const cli_option *elsewhere = NULL;
    for (const cli_option *option = cli_options; option->name; option++) {
        const bool matches = word[1] == '-' && strcmp(option->name, name) == 0;
        *found = option;
        if (matches && is_taken_by(option, call->command))
            return LL_OK;
        elsewhere = matches ? option : elsewhere;
        if (option->commands & call->command->bit)
            ll_offer(&suggestion, option->name);
    }
    if (!elsewhere && suggestion.nearest)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("unknown option %.80s", word),
                                ll_say("did you mean --%s?", suggestion.nearest));
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("%s has no option %.80s", call->command->name, word),
                            ll_say("see `losslab %s --help`", call->command->name));
}

static ll_status read_methods(cli_call *call, const char *names, ll_error *error)
{
    LL_TRY(ll_read_methods(names, &call->methods, error));
    call->method = call->methods.listed[0];
    if (call->methods.count > 1 && call->command->bit == CLI_SIZE)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("size goes by one method"),
                                ll_say("keep one name"));
    return LL_OK;
}

static ll_status add_override(cli_call *call, const cli_option *option, const char *value,
                              ll_error *error)
{
    const char *equals = strchr(value, '=');
    if (!option->key && (!equals || equals == value))
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("--set %.80s is not KEY=VALUE", value),
                                ll_say("write one such as --set link.capacity=100"));
    ll_override *override = &call->overrides[call->override_count++];
    override->key = option->key
                        ? option->key
                        : ll_arena_printf(&call->arena, "%.*s", (int)(equals - value), value);
    override->value = option->key ? value : equals + 1;
    override->origin = ll_arena_printf(&call->arena, "--%s %.200s", option->name, value);
    return call->arena.failed ? ll_no_memory(error) : LL_OK;
}

static ll_status apply(cli_call *call, const cli_option *option, const char *value, ll_error *error)
{
    call->given[call->given_count++] = (cli_given){option, value};
    if (option->choices && place_among(option->choices, value) < 0)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("unknown --%s '%.80s'", option->name, value),
                                ll_say("write one of %s", option->choices));
    if (option->key || strcmp(option->name, "set") == 0)
        return add_override(call, option, value, error);
    if (strcmp(option->name, "method") == 0)
        return read_methods(call, value, error);
    if (option->choices && strcmp(option->name, "format") == 0)
        call->format = (cli_format)place_among(option->choices, value);
    if (strcmp(option->name, "threads") == 0) {
        uint64_t threads = 0;
        if (!ll_parse_whole(value, &threads) || threads < 1 || threads > LL_MAX_THREADS)
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("--threads %.80s is out of range", value),
                                    ll_say("write a whole number from 1 to %d", LL_MAX_THREADS));
        call->threads = (int)threads;
    }
    return LL_OK;
}

static ll_status take_option(cli_call *call, int *at, ll_error *error)
{
    const char *word = call->argv[*at], *equals = strchr(word, '=');
    const cli_option *option = NULL;
    LL_TRY(find_option(call, word, &option, error));
    if (!option->value)
        return equals ? ll_fail(error, LL_BAD_INPUT, "--%s takes no value", option->name)
                      : apply(call, option, "", error);
    const char *value = equals ? equals + 1 : *at + 1 < call->argc ? call->argv[++*at] : "";
    /* Else `--out --exact` would make a folder of that name. */
    if (!*value || (!equals && strncmp(value, "--", 2) == 0))
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("--%s needs a value", option->name),
                                ll_say("write --%s %s", option->name,
                                       option->choices ? option->choices : option->value));
    return apply(call, option, value, error);
}

ll_status cli_parse(cli_call *call, ll_error *error)
{
    call->files = LL_NEW(&call->arena, const char *, call->argc);
    call->given = LL_NEW(&call->arena, cli_given, call->argc);
    call->overrides = LL_NEW(&call->arena, ll_override, call->argc);
    if (call->arena.failed)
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
    for (int i = 0; i < call->given_count; i++)
        readers +=
            !strcmp(call->given[i].option->name, "values") && !strcmp(call->given[i].value, "-");
    if (readers > 1)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("only one file can be standard input"),
                                ll_say("name the others"));
    const char *figures = cli_value(call, "figures");
    if (figures && strcasecmp(figures, "none") != 0 && !cli_value(call, "out"))
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("--figures needs a folder to draw in"),
                                ll_say("add --out DIR"));
    const cli_command *command = call->command;
    if (call->file_count < command->least_files)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("%s needs a scenario file", command->name),
                                ll_say("see `losslab %s --help`", command->name));
    if (call->file_count > command->most_files)
        return ll_fail_advising(
            error, LL_BAD_INPUT,
            ll_say("%s takes %s file", command->name, command->most_files ? "one" : "no"),
            ll_say("leave out %.200s", call->files[command->most_files]));
    return LL_OK;
}
