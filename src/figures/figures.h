/* A study's figures, drawn by gnuplot into a folder. */
#ifndef LL_FIGURES_FIGURES_H
#define LL_FIGURES_FIGURES_H

#include "src/figures/plot.h"
#include "src/study/study.h"

typedef enum { LL_SVG, LL_PDF, LL_PNG, LL_IMAGE_FORMATS } ll_image_format;

extern const char *const ll_image_extensions[LL_IMAGE_FORMATS];

typedef struct {
    ll_plots plots;
    bool is_drawn;    /* else there are scripts and data alone */
    ll_error failure; /* empty, or why a gnuplot that is installed drew nothing */
} ll_figures;

/* Writes each figure's script, data and images, and removes those of an earlier run. `formats`
 * has a bit for each format besides SVG, which is always drawn; with no bit at all there are no
 * figures. What the user should know goes to the observer. Free the figures whatever the status. */
ll_status ll_draw_figures(const ll_results *results, const char *folder, unsigned formats,
                          const ll_observer *observer, ll_figures *figures, ll_error *error);

/* Removes those of an earlier run, unless the user changed them. */
ll_status ll_remove_figures(const char *folder, ll_error *error);

void ll_figures_free(ll_figures *figures);

#endif
