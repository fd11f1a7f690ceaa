/* The files of `score` and `size` in a folder: STEM.json, whose first lines say whose they are, and
 * STEM.csv. They may share the folder with each other and with a run's results. */
#ifndef LL_STORE_STAMP_H
#define LL_STORE_STAMP_H

#include "src/config/scenario.h"
#include "src/store/files.h"

typedef struct {
    char text[17];
} ll_stamp;

/* Of every point of the scenario, and of what was asked about it. */
ll_status ll_make_stamp(const ll_scenario *scenario, const char *question, ll_stamp *stamp,
                        ll_error *error);

typedef struct {
    const char *path, *stem;
    const char *numbered; /* NULL, or the stem of its files NUMBERED-1.cfg, NUMBERED-2.cfg, ... */
    ll_stamp stamp;
    bool may_overwrite;
} ll_stamped_folder;

/* LL_BAD_INPUT if writing would replace files that are not this stamp's. Changes nothing. */
ll_status ll_check_stamped(const ll_stamped_folder *folder, ll_error *error);

typedef struct {
    ll_writer *json, *csv;
    const void *content;
    const char *const *numbered; /* texts */
    int numbered_count;
} ll_stamped_files;

/* Checks again under a lock, then replaces the files. The JSON must start with the stamp. */
ll_status ll_write_stamped(const ll_stamped_folder *folder, const ll_stamped_files *files,
                           ll_error *error);

#endif
