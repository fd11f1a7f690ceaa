/* What figures call things. Each text lives in the arena, and is "" once that has failed. */
#ifndef LL_FIGURES_LABELS_H
#define LL_FIGURES_LABELS_H

#include "src/config/figures.h"

/* Both, with the separator between them unless one is empty. */
const char *ll_join(const char *first, const char *separator, const char *second, ll_arena *arena);

/* With its unit. */
const char *ll_axis_title(const ll_axis *axis, ll_arena *arena);
const char *ll_quantity_title(const ll_figure_request *request, ll_arena *arena);

/* "T = 80", or the request's own label, for the i-th of the chosen values. */
const char *ll_value_title(const ll_axis *axis, const ll_axis_choice *choice, int i,
                           ll_arena *arena);

enum { LL_LONGEST_FILE_WORD = 60 };

/* The text's ASCII letters, digits and '_', with one '-' for each run of anything else. */
const char *ll_file_word(const char *text, ll_arena *arena);

#endif
