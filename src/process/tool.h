/* Running an installed program, such as gnuplot, with no shell. */
#ifndef LL_PROCESS_TOOL_H
#define LL_PROCESS_TOOL_H

#include "model/status.h"

/* Runs words[0], found on PATH, in the folder; the words end with NULL. It is stopped after
 * `seconds`, unless that is 0. LL_NOT_APPLICABLE if it is not installed, LL_TOO_LARGE if it was
 * stopped, and LL_FAILED with its last words if it fails. */
ll_status ll_run_tool(const char *folder, const char *const *words, int seconds, ll_error *error);

#endif
