/* Rank 0 runs the program, and the others run its replications. A message's tag is the number of
 * a worker rank's thread. Each job gets one outcome, even if an empty message cancels it. */
#ifndef LL_MPI_RANKS_H
#define LL_MPI_RANKS_H

#include "src/study/study.h"

enum { LEADER_RANK = 0, TAG_END = LL_MAX_THREADS };

/* The two begin alike: the leader broadcasts --threads, then gathers how many each rank has. */
int run_leader(int argc, char **argv); /* returns the exit code */
void run_worker(void);

#endif
