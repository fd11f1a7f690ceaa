/* Moving figures into a folder that may hold an earlier run's, and the user's own files.
 * A hidden list there has the checksum of each file that was written. Only a file that still
 * matches it is ever replaced or removed. */
#ifndef LL_FIGURES_FOLDER_H
#define LL_FIGURES_FOLDER_H

#include "src/study/study.h"

/* Moves the named files from `drafts` to `folder`. Any other file in the way is renamed, with a
 * notice. Then removes what is left of earlier figures, unless the user changed them. */
ll_status ll_install_figures(const char *drafts, const char *folder, const char *const *names,
                             int count, const ll_observer *observer, ll_error *error);

/* Removes the folder of drafts, with whatever a run left in it. */
void ll_remove_drafts(const char *drafts);

#endif
