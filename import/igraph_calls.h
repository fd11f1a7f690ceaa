/* igraph reports through process-wide handlers, which by default abort. That is why it stays in
 * this program, and out of the library. */
#ifndef LL_IMPORT_IGRAPH_CALLS_H
#define LL_IMPORT_IGRAPH_CALLS_H

#include "import/network.h"

#include <igraph.h>

/* Call before any of igraph's functions. */
void import_start_igraph(void);

/* Whether a call succeeded. If it did not, this reports what igraph said. */
bool import_igraph_did(const import_file *file, igraph_error_t status);

#endif
