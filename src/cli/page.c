#include "src/cli/page.h"

#include "src/report/html.h"
#include "src/text/unicode.h"

#include <string.h>
#include <strings.h>

ll_status cli_figure_formats(const char *value, unsigned *formats, ll_error *error)
{
    const bool is_none = value && strcasecmp(value, "none") == 0;
    *formats = is_none ? 0 : 1U << LL_SVG;
    for (const char *word = is_none ? NULL : value; word; word = *word ? word + 1 : NULL) {
        const size_t length = strcspn(word, ",");
        ll_image_format format = 0;
        while (format < LL_IMAGE_FORMATS &&
               (length != strlen(ll_image_extensions[format]) ||
                strncasecmp(word, ll_image_extensions[format], length) != 0))
            format++;
        if (format == LL_IMAGE_FORMATS)
            return ll_fail_advising(error, LL_BAD_INPUT, ll_say("unknown --figures '%.80s'", value),
                                    ll_say("write none, or some of svg,pdf,png"));
        *formats |= 1U << format;
        word += length;
    }
    return LL_OK;
}

/* In single quotes if need be. Bytes that a page cannot show go through printf. */
static void add_word(ll_buffer *command, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+,-./:=_";
    if (*word && !word[strspn(word, plain)]) {
        ll_buffer_printf(command, "%s", word);
        return;
    }
    ll_buffer_printf(command, "'");
    while (*word) {
        const char *start = word;
        const int32_t character = ll_next_character(&word);
        if (character == '\'')
            ll_buffer_printf(command, "'\\''");
        else if (!ll_is_unprintable(character) || character == '\n')
            ll_buffer_add(command, start, (size_t)(word - start));
        else
            for (; start < word; start++)
                ll_buffer_printf(command, "'\"$(printf '\\%03o')\"'", (unsigned char)*start);
    }
    ll_buffer_printf(command, "'");
}

/* The others change no result, and a resumed run may give them differently. */
static bool is_repeated(const cli_option *option)
{
    static const char *const others[] = {"out", "overwrite", "threads", "format", "figures"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (strcmp(option->name, others[i]) == 0)
            return false;
    return true;
}

static void write_command(const cli_call *call, const char *path, ll_buffer *command)
{
    ll_buffer_printf(command, "losslab %s %s", call->command->name,
                     path[0] == '-' && path[1] ? "./" : "");
    add_word(command, path);
    for (const cli_given *given = call->given; given < call->given + call->given_count; given++) {
        if (!is_repeated(given->option))
            continue;
        ll_buffer_printf(command, " --%s", given->option->name);
        if (given->option->value) {
            ll_buffer_printf(command, "%s", given->value[0] == '-' ? "=" : " ");
            add_word(command, given->value);
        }
    }
}

ll_status cli_write_page(const cli_call *call, int file, const char *folder,
                         const ll_results *results, ll_error *error)
{
    unsigned formats = 0;
    LL_TRY(cli_figure_formats(cli_value(call, "figures"), &formats, error));
    cli_progress progress;
    const ll_observer observer = cli_start_progress(&progress, results->scenario->name);
    ll_buffer command = {0};
    ll_figures figures;
    write_command(call, call->files[file], &command);
    ll_status status = ll_draw_figures(results, folder, formats, &observer, &figures, error);
    if (status == LL_OK && command.failed)
        status = ll_no_memory(error);
    const ll_page page = {{results, cli_value(call, "all") != NULL},
                          command.bytes,
                          strcmp(call->files[file], "-") == 0,
                          &figures,
                          folder};
    if (status == LL_OK)
        status = ll_write_file(folder, CLI_PAGE_NAME, ll_write_html, &page, error);
    if (status == LL_OK && figures.failure.cause.text[0]) {
        *error = figures.failure;
        status = LL_FAILED;
    }
    ll_figures_free(&figures);
    ll_buffer_free(&command);
    return status;
}
