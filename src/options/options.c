#include "src/options/options.h"

#include "src/text/number.h"
#include "src/text/suggest.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { FIRST_ROOM = 16, LONGEST_NAME = 63 };

static const ll_given *last_given(const ll_options *options, const char *name)
{
    for (int i = options->given_count - 1; i >= 0; i--)
        if (strcmp(options->given[i].option->name, name) == 0)
            return &options->given[i];
    return NULL;
}

const char *ll_option_value(const ll_options *options, const char *name)
{
    const ll_given *given = last_given(options, name);
    return given ? given->value : NULL;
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

int ll_option_choice(const ll_options *options, const char *name)
{
    const ll_given *given = last_given(options, name);
    return given ? place_among(given->option->choices, given->value) : 0;
}

/* One file of options may serve run, solve and check alike. */
static bool is_taken_by(const ll_option *option, unsigned command)
{
    const bool reads_scenario = command & (LL_SOLVE | LL_CHECK);
    return (option->commands & command) || (option->key && reads_scenario);
}

ll_status ll_find_option(const ll_options *options, const char *word, const ll_option **found,
                         ll_error *error)
{
    char name[LONGEST_NAME + 1];
    const char *start = word + (word[1] == '-' ? 2 : 1);
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    ll_suggestion suggestion = {.word = name};
    bool is_elsewhere = false;
    for (const ll_option *option = ll_option_table; option->name; option++) {
        const bool matches = word[1] == '-' && strcmp(option->name, name) == 0;
        *found = option;
        if (matches && is_taken_by(option, options->command))
            return LL_OK;
        is_elsewhere |= matches;
        if (option->commands & options->command)
            ll_offer(&suggestion, option->name);
    }
    if (!is_elsewhere && suggestion.nearest)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("unknown option %.80s", word),
                                ll_say("did you mean --%s?", suggestion.nearest));
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("%s has no option %.80s", options->command_name, word),
                            ll_say("see `losslab %s --help`", options->command_name));
}

static bool make_room(ll_options *options)
{
    if (options->given_count < options->room)
        return true;
    const int room = options->room ? 2 * options->room : FIRST_ROOM;
    ll_given *given = LL_NEW(&options->arena, ll_given, room);
    ll_override *overrides = LL_NEW(&options->arena, ll_override, room);
    if (!given || !overrides)
        return false;
    for (int i = 0; i < options->given_count; i++) {
        given[i] = options->given[i];
        overrides[i] = options->overrides[i];
    }
    options->given = given;
    options->overrides = overrides;
    options->room = room;
    return true;
}

static ll_status add_override(ll_options *options, const ll_option *option, const char *value,
                              ll_error *error)
{
    const char *equals = strchr(value, '=');
    if (!option->key && (!equals || equals == value))
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("--set %.80s is not KEY=VALUE", value),
                                ll_say("write one such as --set link.capacity=100"));
    ll_arena *arena = &options->arena;
    const ll_override override = {
        option->key ? option->key : ll_arena_printf(arena, "%.*s", (int)(equals - value), value),
        option->key ? value : equals + 1,
        ll_arena_printf(arena, "--%s %.200s", option->name, value)};
    if (arena->failed)
        return ll_no_memory(error);
    options->overrides[options->override_count++] = override;
    return LL_OK;
}

static ll_status read_methods(ll_options *options, const char *names, ll_error *error)
{
    ll_method_list methods;
    LL_TRY(ll_read_methods(names, &methods, error));
    if (methods.count > 1 && options->command == LL_SIZE)
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("size goes by one method"),
                                ll_say("keep one name"));
    options->methods = methods;
    return LL_OK;
}

static ll_status read_threads(ll_options *options, const char *value, ll_error *error)
{
    uint64_t threads = 0;
    if (!ll_parse_whole(value, &threads) || threads < 1 || threads > LL_MAX_THREADS)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("--threads %.80s is out of range", value),
                                ll_say("write a whole number from 1 to %d", LL_MAX_THREADS));
    options->threads = (int)threads;
    return LL_OK;
}

static ll_status keep(ll_options *options, const ll_option *option, const char *value,
                      ll_error *error)
{
    if (option->choices && place_among(option->choices, value) < 0)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("unknown --%s '%.80s'", option->name, value),
                                ll_say("write one of %s", option->choices));
    const char *copy = ll_arena_printf(&options->arena, "%s", value);
    if (!copy || !make_room(options))
        return ll_no_memory(error);
    if (option->key || strcmp(option->name, "set") == 0)
        LL_TRY(add_override(options, option, copy, error));
    if (strcmp(option->name, "method") == 0)
        LL_TRY(read_methods(options, copy, error));
    if (strcmp(option->name, "threads") == 0)
        LL_TRY(read_threads(options, copy, error));
    options->given[options->given_count++] = (ll_given){option, copy};
    return LL_OK;
}

ll_status ll_set_option(ll_options *options, const char *name, const char *value, ll_error *error)
{
    const ll_option *option = NULL;
    LL_TRY(ll_find_option(options, ll_say("--%s", name).text, &option, error));
    if (!option->value && value)
        return ll_fail(error, LL_BAD_INPUT, "--%s takes no value", option->name);
    if (option->value && (!value || !*value))
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("--%s needs a value", option->name),
                                ll_say("write --%s %s", option->name,
                                       option->choices ? option->choices : option->value));
    return keep(options, option, value ? value : "", error);
}

ll_status ll_option_number(const ll_options *options, const char *name, double least, double most,
                           bool is_whole, double *value, ll_error *error)
{
    const char *text = ll_option_value(options, name);
    if (text && (!ll_parse_number(text, value) || *value < least || *value > most ||
                 (is_whole && *value != floor(*value))))
        return ll_fail_advising(
            error, LL_BAD_INPUT, ll_say("--%s %.80s will not do", name, text),
            ll_say("write a %s from %g to %g", is_whole ? "whole number" : "number", least, most));
    return LL_OK;
}

ll_status ll_stamp_options(const ll_options *options, const char *const *names,
                           const ll_scenario *scenario, ll_stamp *stamp, ll_error *error)
{
    ll_buffer asked = {0};
    for (; *names; names++)
        for (int i = 0; i < options->given_count; i++)
            if (strcmp(options->given[i].option->name, *names) == 0)
                ll_buffer_printf(&asked, "--%s %s\n", *names, options->given[i].value);
    const ll_status status = asked.failed
                                 ? ll_no_memory(error)
                                 : ll_make_stamp(scenario, ll_buffer_text(&asked), stamp, error);
    ll_buffer_free(&asked);
    return status;
}
