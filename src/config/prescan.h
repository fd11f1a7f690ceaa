/* Makes text safe for libconfig, whose versions misread large integers, leading zeros and open
 * comments, and refuse mixed arrays and trailing commas. Keys and values go to a table, and
 * libconfig gets the structure, line for line, with their numbers in their place. */
#ifndef LL_CONFIG_PRESCAN_H
#define LL_CONFIG_PRESCAN_H

#include "src/config/tree.h"
#include "src/text/buffer.h"

typedef struct {
    ll_buffer tokens;   /* an array of ll_node */
    ll_buffer skeleton; /* such as "k0={k1=2;}" */
} ll_prescanned;

/* False if the skeleton is not fit to parse. */
bool ll_prescan(const char *text, ll_origin origin, ll_arena *arena, ll_diagnostics *diagnostics,
                ll_prescanned *scanned);

#endif
