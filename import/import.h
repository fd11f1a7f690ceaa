/* From a topology file to the text of a scenario. */
#ifndef LL_IMPORT_IMPORT_H
#define LL_IMPORT_IMPORT_H

#include "src/config/diagnostics.h"
#include "src/study/observer.h"
#include "src/text/buffer.h"

/* What the user leaves out is 0 or NULL. */
typedef struct {
    const char *network, *traffic, *routes, *bit_rates; /* files */
    const char *bandwidths;                             /* as "1,4,8" */
    const char *spectrum;
    int capacity;
    int paths; /* at least 1 */
    double load;
    bool is_directed, has_both_ways;
} import_request;

/* On success the scenario has been read back, so it is within every limit. */
ll_status import_scenario(const import_request *request, const ll_observer *observer,
                          ll_buffer *scenario, ll_diagnostics *diagnostics);

#endif
