/* The routes of one class may share links, and a shared link refuses them together. Links still
 * block independently of each other, so the set of routes that refuse has a distribution that can
 * be built up link by link. Its cost doubles with each route. */
#ifndef LL_ANALYTIC_REDUCED_LOAD_OVERLAP_H
#define LL_ANALYTIC_REDUCED_LOAD_OVERLAP_H

#include "analytic/reduced_load/links.h"

/* Needs the gates. Gives `passages` to the choosers whose routes share links, unless that would
 * cost too much. False when out of memory. */
bool ll_list_overlaps(ll_reduced_links *links, ll_arena *arena);

/* The rest need a chooser with passages. This one fills an entry for each of its streams. */
void ll_overlapping_chances(const ll_reduced_links *links, const ll_chooser *chooser,
                            ll_chances *routes);

/* The chance that every route refuses: at a random time, or else as an arrival sees it. */
double ll_all_refuse(const ll_reduced_links *links, const ll_chooser *chooser, bool is_in_time);

#endif
