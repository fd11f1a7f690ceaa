/* What a scenario holds once it is read. src/config/scenario.h reads one. */
#ifndef LL_CONFIG_CONTENTS_H
#define LL_CONFIG_CONTENTS_H

#include "model/system.h"
#include "src/config/limits.h"
#include "src/config/sweep.h"

#include <stdint.h>

/* Fingerprints hold these numbers. */
typedef enum {
    LL_ENGINE_EVENTS,
    LL_ENGINE_VECTOR,
    LL_ENGINE_SPLITTING,
    LL_ENGINE_AUTO,
    LL_ENGINE_CHOICES
} ll_engine_choice;

typedef struct {
    int replications;
    int64_t calls;
    uint64_t seed;
    double confidence;
    double warmup, precision, budget; /* NaN where not given */
    ll_engine_choice engine;
    bool has_own_streams; /* else every point of a sweep draws the same random numbers */
} ll_settings;

typedef struct {
    const char *name;   /* the file, as messages name it */
    const char *folder; /* where its data files are, with its last slash; may be empty */
    const char *text;   /* as UTF-8 */
    const char *title;  /* may be empty */
    ll_node *root;
    ll_sweep sweep;
    const struct ll_figure_request *figures; /* NULL for the usual ones */
    int figure_count;
    struct ll_durations *durations; /* the data files that it has read */
    ll_arena arena;
} ll_scenario;

#endif
