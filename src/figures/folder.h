/* Moving figures into a folder that may hold an earlier run's, and the user's own files.
 * A hidden list there has the checksum of each file that was written. Only a file that still
 * matches it is ever replaced or removed. */
#ifndef LL_FIGURES_FOLDER_H
#define LL_FIGURES_FOLDER_H

#include "model/status.h"
#include "src/study/observer.h"

/* The list of `run` and `solve`. Each other command has its own, so that they can share a folder.
 */
#define LL_FIGURE_LIST ".figures"

typedef struct {
    const char *path, *list_name;
    ll_observer observer; /* is told what the user should know */
} ll_figure_folder;

/* Moves the named files from `drafts` to `folder`. Any other file in the way is renamed, with a
 * notice. Then removes what is left of earlier figures, unless the user changed them. */
ll_status ll_install_figures(const char *drafts, const ll_figure_folder *folder,
                             const char *const *names, int count, ll_error *error);

/* Removes the folder of drafts, with whatever a run left in it. */
void ll_remove_drafts(const char *drafts);

#endif
