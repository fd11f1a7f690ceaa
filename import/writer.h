/* The scenario's text. */
#ifndef LL_IMPORT_WRITER_H
#define LL_IMPORT_WRITER_H

#include "import/pairs.h"
#include "import/services.h"

typedef struct {
    import_network *network; /* with whole capacities */
    import_pairs pairs;      /* whose weights are erlangs by now */
    import_services services;
    const char *spectrum; /* or NULL */
} import_plan;

/* Whether some path of the pair is within the service's reach. */
bool import_is_served(const import_pair *pair, const import_service *service);

/* Appends the keys. False when out of memory. */
bool import_write_scenario(const import_plan *plan, ll_buffer *out);

#endif
