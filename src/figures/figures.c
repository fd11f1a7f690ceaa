#include "src/figures/figures.h"

#include "src/figures/folder.h"
#include "src/figures/gnuplot.h"
#include "src/figures/script.h"
#include "src/store/files.h"

#include <sys/stat.h>

/* Everything is made in a hidden folder first, so that no file is ever seen half written. */
typedef struct {
    const char *drafts;
    unsigned formats;
    const ll_observer *observer;
    ll_figures *figures;
    const char **names; /* the scripts, then the data, then the images */
    int count;
} drawing;

static void notify(const drawing *self, const ll_message *notice)
{
    if (self->observer->notice)
        self->observer->notice(self->observer->context, notice->text);
}

static ll_status write_buffer(FILE *out, const void *content, ll_error *error)
{
    const ll_buffer *text = content;
    fputs(ll_buffer_text(text), out);
    return text->failed ? ll_no_memory(error) : LL_OK;
}

static ll_status add_names(drawing *self, const char *extension, ll_error *error)
{
    ll_plots *plots = &self->figures->plots;
    for (int i = 0; i < plots->count; i++)
        self->names[self->count++] =
            ll_arena_printf(&plots->arena, "%s.%s", plots->plots[i].stem, extension);
    return plots->arena.failed ? ll_no_memory(error) : LL_OK;
}

static ll_status write_sources(drawing *self, ll_error *error)
{
    const ll_plots *plots = &self->figures->plots;
    LL_TRY(add_names(self, "gp", error));
    LL_TRY(add_names(self, "dat", error));
    LL_TRY(ll_make_folder(self->drafts, error));
    for (int i = 0; i < self->count; i++) {
        ll_buffer text = {0};
        if (i < plots->count)
            ll_write_plot_script(&plots->plots[i], self->formats, &text);
        else
            ll_write_plot_data(&plots->plots[i - plots->count], &text);
        const ll_status status =
            ll_write_file(self->drafts, self->names[i], write_buffer, &text, error);
        ll_buffer_free(&text);
        LL_TRY(status);
    }
    return LL_OK;
}

static ll_status draw_images(drawing *self, ll_error *error)
{
    ll_figures *figures = self->figures;
    const int sources = self->count;
    ll_status status = LL_OK;
    /* A process each: gnuplot's SVG terminal carries its state from one file into the next. */
    for (int i = 0; i < figures->plots.count && status == LL_OK; i++)
        status = ll_run_gnuplot(self->drafts, self->names[i], error);
    for (ll_image_format format = 0; format < LL_IMAGE_FORMATS && status == LL_OK; format++)
        if (format == LL_SVG || self->formats & 1U << format)
            LL_TRY(add_names(self, ll_image_extensions[format], error));
    for (int i = sources; i < self->count && status == LL_OK; i++) {
        struct stat found;
        const char *path =
            ll_arena_printf(&figures->plots.arena, "%s/%s", self->drafts, self->names[i]);
        if (!path)
            return ll_no_memory(error);
        if (stat(path, &found) != 0 || !found.st_size)
            status = ll_fail_advising(error, LL_FAILED,
                                      ll_say("gnuplot did not write %s", self->names[i]),
                                      ll_say("is the disk full?"));
    }
    figures->is_drawn = status == LL_OK;
    self->count = figures->is_drawn ? self->count : sources;
    if (status == LL_NOT_APPLICABLE) {
        const ll_message notice = ll_error_text(error);
        notify(self, &notice);
    } else if (status == LL_FAILED)
        figures->failure = *error;
    return LL_OK;
}

static ll_status draw(drawing *self, const char *folder, ll_error *error)
{
    const ll_plots *plots = &self->figures->plots;
    if (plots->count) {
        LL_TRY(write_sources(self, error));
        LL_TRY(draw_images(self, error));
    }
    ll_message notice;
    ll_describe(&notice,
                "%ld more figures were left out; a `figures` list in the scenario chooses which "
                "are drawn",
                plots->left_out);
    if (plots->left_out)
        notify(self, &notice);
    return ll_install_figures(self->drafts, folder, self->names, self->count, self->observer,
                              error);
}

ll_status ll_draw_figures(const ll_results *results, const char *folder, unsigned formats,
                          const ll_observer *observer, ll_figures *figures, ll_error *error)
{
    *figures = (ll_figures){0};
    if (formats)
        LL_TRY(ll_choose_plots(results, &figures->plots, error));
    ll_arena *arena = &figures->plots.arena;
    drawing self = {.drafts = ll_arena_printf(arena, "%s/.figures.drafts", folder),
                    .formats = formats,
                    .observer = observer,
                    .figures = figures,
                    .names =
                        LL_NEW(arena, const char *, figures->plots.count *(2 + LL_IMAGE_FORMATS))};
    if (arena->failed)
        return ll_no_memory(error);
    ll_remove_drafts(self.drafts);
    const ll_status status = draw(&self, folder, error);
    ll_remove_drafts(self.drafts);
    return status;
}

ll_status ll_remove_figures(const char *folder, ll_error *error)
{
    return ll_install_figures(folder, folder, NULL, 0, &(ll_observer){0}, error);
}

void ll_figures_free(ll_figures *figures)
{
    ll_arena_free(&figures->plots.arena);
    *figures = (ll_figures){0};
}
