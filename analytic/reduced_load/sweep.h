#ifndef LL_ANALYTIC_REDUCED_LOAD_SWEEP_H
#define LL_ANALYTIC_REDUCED_LOAD_SWEEP_H

#include "analytic/reduced_load/links.h"

/* Solves each link in turn, with loads thinned by the latest results of the others. */
ll_status ll_sweep_links(ll_reduced_links *links, ll_error *error);

/* The fullest that the network can be: each link is offered the whole load of every route that
 * crosses it. Gives the share that each gate then admits. */
ll_status ll_flood_links(ll_reduced_links *links, double *admitted, ll_error *error);

/* The rows of classes, loss steps and links, from the gates. */
void ll_write_gates(ll_reduced_links *links, ll_solution *solution);

#endif
