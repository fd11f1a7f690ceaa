/* A link with Poisson stream calls alone, for methods that solve very many of them. */
#ifndef LL_ANALYTIC_LINK_GATES_H
#define LL_ANALYTIC_LINK_GATES_H

#include "analytic/link/feeds.h"

/* The traffic that a link treats alike. */
typedef struct {
    int bandwidth, reservation;
    double load;
    double blocked, lost, admitted; /* time congestion, call congestion, and 1 less the latter */
} ll_gate;

typedef struct {
    ll_feed *feeds;
    ll_wide *weights, *tails;
} ll_gate_scratch;

/* For links of up to so many units and gates. Check the arena. */
ll_gate_scratch ll_new_gate_scratch(int capacity, int gate_count, ll_arena *arena);

/* Fills the gates' results. They are in order of rising bandwidth. */
void ll_solve_gates(int capacity, ll_gate *gates, int count, const ll_gate_scratch *scratch);

double ll_gate_steps(int capacity, int gate_count);

#endif
