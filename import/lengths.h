/* A length for every link, from whatever the file has. */
#ifndef LL_IMPORT_LENGTHS_H
#define LL_IMPORT_LENGTHS_H

#include "import/network.h"

typedef enum {
    IMPORT_GIVEN,
    IMPORT_GREAT_CIRCLES,
    IMPORT_STRAIGHT_LINES,
    IMPORT_HOPS
} import_basis;

/* Warns of each guess. A modulation's reach needs real lengths, so then a guess is an error. */
bool import_fill_lengths(import_network *network, const import_file *file, bool needs_real,
                         import_basis *basis);

#endif
