#ifndef LL_FIGURES_GNUPLOT_H
#define LL_FIGURES_GNUPLOT_H

#include "model/status.h"

/* Runs a script in the folder, with no shell and none of the user's gnuplot settings.
 * LL_NOT_APPLICABLE if gnuplot is not installed; LL_FAILED with its last words if it fails. */
ll_status ll_run_gnuplot(const char *folder, const char *script, ll_error *error);

#endif
