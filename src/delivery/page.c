#include "src/delivery/page.h"

#include "src/figures/choose.h"
#include "src/figures/network.h"
#include "src/text/unicode.h"

#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/file.h>
#include <unistd.h>

/* As ll_draw_figures() takes them. */
static ll_status read_formats(const ll_options *options, unsigned *formats, ll_error *error)
{
    const char *value = ll_option_value(options, "figures");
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

ll_status ll_check_figure_option(const ll_options *options, ll_error *error)
{
    const char *figures = ll_option_value(options, "figures");
    if (figures && strcasecmp(figures, "none") != 0 && !ll_option_value(options, "out"))
        return ll_fail_advising(error, LL_BAD_INPUT, ll_say("--figures needs a folder to draw in"),
                                ll_say("add --out DIR"));
    return read_formats(options, &(unsigned){0}, error);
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
static bool is_repeated(const ll_option *option)
{
    static const char *const others[] = {"out", "overwrite", "threads", "format", "figures"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (strcmp(option->name, others[i]) == 0)
            return false;
    return true;
}

static void write_command(const ll_options *options, const char *path, ll_buffer *command)
{
    ll_buffer_printf(command, "losslab %s %s", options->command_name,
                     path[0] == '-' && path[1] ? "./" : "");
    add_word(command, path);
    for (const ll_given *given = options->given; given < options->given + options->given_count;
         given++) {
        if (!is_repeated(given->option))
            continue;
        ll_buffer_printf(command, " --%s", given->option->name);
        if (given->option->value) {
            ll_buffer_printf(command, "%s", given->value[0] == '-' ? "=" : " ");
            add_word(command, given->value);
        }
    }
}

typedef struct {
    const char *folder, *name, *list_name; /* of the page, and of its figures' list */
    ll_writer *write;
    const void *content;
    ll_page_frame *frame; /* the content's, to be filled in */
    unsigned formats;
    ll_figures figures;
} page_job;

/* The page is written even if gnuplot fails, but the failure is still returned. */
static ll_status draw_and_write(const ll_order *order, page_job *job, ll_error *error)
{
    const ll_figure_folder folder = {job->folder, job->list_name, order->observer};
    LL_TRY(ll_draw_figures(&job->figures, &folder, job->formats, error));
    ll_buffer command = {0};
    write_command(order->options, order->file, &command);
    *job->frame =
        (ll_page_frame){command.bytes, strcmp(order->file, "-") == 0, &job->figures, job->folder};
    const ll_status status =
        command.failed ? ll_no_memory(error)
                       : ll_write_file(job->folder, job->name, job->write, job->content, error);
    ll_buffer_free(&command);
    if (status != LL_OK || !*job->figures.failure.cause.text)
        return status;
    *error = job->figures.failure;
    return LL_FAILED;
}

static ll_status choose_figures(const ll_results *results, ll_figures *figures, ll_error *error)
{
    const ll_scenario *scenario = results->scenario;
    const bool wants_none = scenario->figures && !scenario->figure_count;
    LL_TRY(ll_choose_plots(results, &figures->plots, error));
    return wants_none
               ? LL_OK
               : ll_write_network(results, &figures->network, &figures->network_caption, error);
}

ll_status ll_write_page(const ll_order *order, const char *folder, const ll_results *results,
                        ll_error *error)
{
    ll_page page = {.report = {results, ll_option_value(order->options, "all") != NULL}};
    page_job job = {.folder = folder,
                    .name = LL_PAGE_NAME,
                    .list_name = LL_FIGURE_LIST,
                    .write = ll_write_html,
                    .content = &page,
                    .frame = &page.frame};
    ll_status status = read_formats(order->options, &job.formats, error);
    if (status == LL_OK && job.formats)
        status = choose_figures(results, &job.figures, error);
    if (status == LL_OK)
        status = draw_and_write(order, &job, error);
    ll_figures_free(&job.figures);
    return status;
}

ll_status ll_write_answer_page(const ll_order *order, const ll_stamped_folder *folder,
                               ll_answer_page page, const ll_chart *charts, int chart_count,
                               ll_error *error)
{
    const ll_message name = ll_say("%s.html", folder->stem);
    const ll_message list_name = ll_say(LL_FIGURE_LIST "-%s", folder->stem);
    page_job job = {.folder = folder->path,
                    .name = name.text,
                    .list_name = list_name.text,
                    .write = ll_write_answer_html,
                    .content = &page,
                    .frame = &page.frame};
    /* Two commands at once would clear each other's drafts. Some file systems have no locks. */
    const int lock = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock >= 0)
        (void)flock(lock, LOCK_EX);
    ll_status status = read_formats(order->options, &job.formats, error);
    if (status == LL_OK && job.formats)
        status = ll_plot_charts(page.scenario, folder->stem, charts, chart_count,
                                &job.figures.plots, error);
    if (status == LL_OK)
        status = draw_and_write(order, &job, error);
    ll_figures_free(&job.figures);
    if (lock >= 0)
        close(lock);
    return status;
}
