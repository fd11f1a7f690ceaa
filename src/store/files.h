/* Files that appear whole or not at all. */
#ifndef LL_STORE_FILES_H
#define LL_STORE_FILES_H

#include "model/status.h"

#include <stdio.h>

/* Makes the folder and its parents, if they are missing. */
ll_status ll_make_folder(const char *path, ll_error *error);

/* Fills an open file. The caller looks for write errors. */
typedef ll_status ll_writer(FILE *out, const void *content, ll_error *error);

/* Writes under a hidden name, syncs, and renames. After a failure the old file is untouched. */
ll_status ll_write_file(const char *folder, const char *name, ll_writer *write, const void *content,
                        ll_error *error);

/* A file that is not there is no failure. */
ll_status ll_remove_file(const char *folder, const char *name, ll_error *error);

#endif
