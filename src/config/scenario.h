/* A scenario file, read and checked: a system and its settings at each point of a sweep. */
#ifndef LL_CONFIG_SCENARIO_H
#define LL_CONFIG_SCENARIO_H

#include "src/config/resolve.h"
#include "src/text/buffer.h"

/* One --set. The key may also be an axis's name, which picks one of its points. */
typedef struct {
    const char *key, *value;
    const char *origin; /* how messages name it, such as "--calls 0" */
} ll_override;

/* Reads a file ("-" is standard input), as JSON if it starts with {, and checks every point. All
 * errors and warnings go to the diagnostics. Free the scenario whatever the status. */
ll_status ll_scenario_read(const char *path, const ll_override *overrides, int override_count,
                           ll_scenario *scenario, ll_diagnostics *diagnostics);

/* The same from bytes in memory, as if they were the file at `path`. */
ll_status ll_scenario_parse(const char *path, const char *bytes, size_t size,
                            const ll_override *overrides, int override_count, ll_scenario *scenario,
                            ll_diagnostics *diagnostics);

/* Appends the text of a scenario file that holds one point alone. Data files are named by
 * their full path, so that the file can be saved anywhere. */
void ll_scenario_write_point(const ll_scenario *scenario, int point, ll_buffer *text);

void ll_scenario_free(ll_scenario *scenario);

#endif
