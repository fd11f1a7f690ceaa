#include "src/figures/figures.h"

#include "src/figures/script.h"
#include "src/process/tool.h"
#include "src/store/files.h"

#include <strings.h>

/* A figure's files: its script and its data, then its images. */
enum { MOST_FILES = 2 + LL_IMAGE_FORMATS };

/* The drawings are kept small enough to take a second or two. This is for a layout that sticks. */
enum { GRAPHVIZ_SECONDS = 30 };

/* Everything is made in a hidden folder first, so that no file is ever seen half written. */
typedef struct {
    const ll_figure_folder *folder;
    const char *drafts;
    unsigned formats;
    ll_figures *figures;
    ll_arena *arena;
    const char **names; /* of the finished files */
    int count;
} drawing;

static const char *name_of(const drawing *self, const char *stem, const char *extension)
{
    const char *name = ll_arena_printf(self->arena, "%s.%s", stem, extension);
    return name ? name : "";
}

static ll_status write_buffer(FILE *out, const void *content, ll_error *error)
{
    const ll_buffer *text = content;
    fputs(ll_buffer_text(text), out);
    return text->failed ? ll_no_memory(error) : LL_OK;
}

static ll_status add_text(drawing *self, const char *name, const ll_buffer *text, ll_error *error)
{
    if (self->arena->failed)
        return ll_no_memory(error);
    self->names[self->count++] = name;
    return ll_write_file(self->drafts, name, write_buffer, text, error);
}

static bool is_wanted(const drawing *self, ll_image_format format)
{
    return format == LL_SVG || self->formats & 1U << format;
}

static ll_status add_images(drawing *self, const char *tool, const char *stem, ll_error *error)
{
    for (ll_image_format format = 0; format < LL_IMAGE_FORMATS; format++) {
        const char *name = name_of(self, stem, ll_image_extensions[format]);
        const char *path = ll_arena_printf(self->arena, "%s/%s", self->drafts, name);
        if (self->arena->failed)
            return ll_no_memory(error);
        if (!is_wanted(self, format))
            continue;
        if (!ll_is_whole_image(path, format))
            return ll_fail_advising(error, LL_FAILED,
                                    ll_say("%s did not write all of %s", tool, name),
                                    ll_say("is the disk full, or the size of files limited?"));
        self->names[self->count++] = name;
    }
    return LL_OK;
}

static ll_status write_sources(drawing *self, const ll_plot *plot, ll_error *error)
{
    ll_buffer script = {0}, data = {0};
    ll_write_plot_script(plot, self->formats, &script);
    ll_write_plot_data(plot, &data);
    ll_status status = add_text(self, name_of(self, plot->stem, "gp"), &script, error);
    if (status == LL_OK)
        status = add_text(self, name_of(self, plot->stem, "dat"), &data, error);
    ll_buffer_free(&script);
    ll_buffer_free(&data);
    return status;
}

/* A process for each figure: gnuplot's SVG terminal carries its state from a file into the next. */
static ll_status run_gnuplot(drawing *self, const char *stem, ll_error *error)
{
    const char *const words[] = {"gnuplot", "--default-settings", name_of(self, stem, "gp"), NULL};
    const ll_status status = ll_run_tool(self->drafts, words, 0, error);
    if (status == LL_NOT_APPLICABLE)
        return ll_fail_advising(error, status,
                                ll_say("the figures have their scripts and data, but no images"),
                                ll_say("install gnuplot (apt install gnuplot-nox) to draw them"));
    if (status != LL_OK)
        error->advice = ll_say("it must be version 5.2.6 or later, or use --figures none");
    return status == LL_OK ? add_images(self, "gnuplot", stem, error) : status;
}

static ll_status draw_plots(drawing *self, ll_error *error)
{
    ll_figures *figures = self->figures;
    const ll_plots *plots = &figures->plots;
    for (int i = 0; i < plots->count; i++)
        LL_TRY(write_sources(self, &plots->plots[i], error));
    const int sources = self->count;
    ll_status status = LL_OK;
    for (int i = 0; i < plots->count && status == LL_OK; i++)
        status = run_gnuplot(self, plots->plots[i].stem, error);
    figures->is_drawn = status == LL_OK;
    self->count = figures->is_drawn ? self->count : sources;
    if (status == LL_NOT_APPLICABLE)
        ll_observer_notice(&self->folder->observer, ll_error_text(error).text);
    else if (status == LL_FAILED)
        figures->failure = *error;
    return self->arena->failed ? ll_no_memory(error) : LL_OK;
}

/* The user may have called a figure "network". */
static const char *free_stem(const drawing *self)
{
    const ll_plots *plots = &self->figures->plots;
    const char *stem = "network";
    for (int i = 0, copy = 2; stem && i < plots->count; i++) {
        if (strcasecmp(plots->plots[i].stem, stem) == 0) {
            stem = ll_arena_printf(self->arena, "network-%d", copy++);
            i = -1;
        }
    }
    return stem ? stem : "";
}

/* Graphviz is optional, so whatever stops it is only a notice. */
static ll_status draw_network(drawing *self, ll_error *error)
{
    ll_figures *figures = self->figures;
    const char *stem = figures->network_stem = free_stem(self);
    const char *words[3 + 2 * LL_IMAGE_FORMATS] = {"dot", name_of(self, stem, "gv")};
    for (int format = 0, count = 2; format < LL_IMAGE_FORMATS; format++) {
        const char *extension = ll_image_extensions[format];
        if (is_wanted(self, format)) {
            words[count++] = ll_arena_printf(self->arena, "-T%s", extension);
            words[count++] = ll_arena_printf(self->arena, "-o%s.%s", stem, extension);
        }
    }
    LL_TRY(add_text(self, words[1], &figures->network, error));
    const int sources = self->count;
    ll_status status = ll_run_tool(self->drafts, words, GRAPHVIZ_SECONDS, error);
    if (status == LL_NOT_APPLICABLE)
        error->advice = ll_say("install Graphviz (apt install graphviz)");
    if (status == LL_OK)
        status = add_images(self, "dot", stem, error);
    figures->is_network_drawn = status == LL_OK;
    self->count = figures->is_network_drawn ? self->count : sources;
    if (status != LL_OK)
        ll_observer_notice(&self->folder->observer,
                           ll_say("the network is not drawn: %s", ll_error_text(error).text).text);
    return self->arena->failed ? ll_no_memory(error) : LL_OK;
}

static ll_status draw(drawing *self, ll_error *error)
{
    const ll_figures *figures = self->figures;
    if (figures->plots.count || figures->network.size)
        LL_TRY(ll_make_folder(self->drafts, error));
    LL_TRY(draw_plots(self, error));
    if (figures->network.size)
        LL_TRY(draw_network(self, error));
    if (figures->plots.left_out)
        ll_observer_notice(&self->folder->observer,
                           ll_say("%ld more figures were left out; a `figures` list in the "
                                  "scenario chooses which are drawn",
                                  figures->plots.left_out)
                               .text);
    return ll_install_figures(self->drafts, self->folder, self->names, self->count, error);
}

ll_status ll_draw_figures(ll_figures *figures, const ll_figure_folder *folder, unsigned formats,
                          ll_error *error)
{
    ll_arena *arena = &figures->plots.arena;
    const int most_files = MOST_FILES * (figures->plots.count + 1);
    drawing self = {.folder = folder,
                    .drafts =
                        ll_arena_printf(arena, "%s/%s.drafts", folder->path, folder->list_name),
                    .formats = formats,
                    .figures = figures,
                    .arena = arena,
                    .names = LL_NEW(arena, const char *, most_files)};
    if (arena->failed)
        return ll_no_memory(error);
    ll_remove_drafts(self.drafts);
    const ll_status status = draw(&self, error);
    ll_remove_drafts(self.drafts);
    return status;
}

ll_status ll_remove_figures(const char *folder, ll_error *error)
{
    return ll_install_figures(
        folder, &(ll_figure_folder){.path = folder, .list_name = LL_FIGURE_LIST}, NULL, 0, error);
}

void ll_figures_free(ll_figures *figures)
{
    ll_arena_free(&figures->plots.arena);
    ll_buffer_free(&figures->network);
    ll_buffer_free(&figures->network_caption);
    *figures = (ll_figures){0};
}
