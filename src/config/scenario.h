/* A scenario file, read and checked: a system and its settings at each point of a sweep. */
#ifndef LL_CONFIG_SCENARIO_H
#define LL_CONFIG_SCENARIO_H

#include "model/system.h"
#include "src/config/sweep.h"
#include "src/text/buffer.h"

#include <stdint.h>

enum {
    LL_MAX_POINTS = 1000000,
    LL_MAX_AXES = 8,
    LL_MAX_RESULT_ROWS = 10000000, /* over all points */
    LL_MAX_REPLICATIONS = 1000000
};
#define LL_MAX_CALLS 1e15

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

/* One --set. The key may also be an axis's name, which picks one of its points. */
typedef struct {
    const char *key, *value;
    const char *origin; /* how messages name it, such as "--calls 0" */
} ll_override;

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

/* Reads a file ("-" is standard input) and checks every point. All errors and warnings go to
 * the diagnostics. Free the scenario whatever the status. */
ll_status ll_scenario_read(const char *path, const ll_override *overrides, int override_count,
                           ll_scenario *scenario, ll_diagnostics *diagnostics);

/* The same from bytes in memory, as if they were the file at `path`. */
ll_status ll_scenario_parse(const char *path, const char *bytes, size_t size,
                            const ll_override *overrides, int override_count, ll_scenario *scenario,
                            ll_diagnostics *diagnostics);

/* Resolves a point, counted from 0. Safe from any thread; fails only when out of memory.
 * Free the system whatever the status; it does not refer to the scenario. */
ll_status ll_scenario_point(const ll_scenario *scenario, int point, ll_system *system,
                            ll_settings *settings, ll_error *error);

/* Appends the text of a scenario file that holds one point alone. Data files are named by
 * their full path, so that the file can be saved anywhere. */
void ll_scenario_write_point(const ll_scenario *scenario, int point, ll_buffer *text);

void ll_scenario_free(ll_scenario *scenario);

#endif
