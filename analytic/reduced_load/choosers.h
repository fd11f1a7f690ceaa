/* How the traffic of a class with alternatives or a limit is shared out among its routes. */
#ifndef LL_ANALYTIC_REDUCED_LOAD_CHOOSERS_H
#define LL_ANALYTIC_REDUCED_LOAD_CHOOSERS_H

#include "analytic/reduced_load/links.h"

/* Needs the traffic, and takes the limits out of its streams. Each limit that can refuse a call
 * gets the gate 0, for the caller to renumber. False when out of memory. */
bool ll_list_choosers(ll_reduced_links *links, ll_arena *arena);

/* Sets the arrivals of a chooser's streams, from the gates as they stand. Each gets at least
 * the share `least` of the traffic. */
void ll_share_out(ll_reduced_links *links, const ll_chooser *chooser, double least);

/* Offers each of its streams all its traffic, as if every other route refused. */
void ll_offer_everywhere(ll_reduced_links *links, const ll_chooser *chooser);

/* Solves the gate of its limit. False when out of memory. */
bool ll_solve_limit(ll_reduced_links *links, const ll_chooser *chooser);

/* The class's rows, once its streams have their results. */
void ll_write_chooser(const ll_reduced_links *links, const ll_chooser *chooser,
                      ll_solution *solution);

#endif
