/* Jobs and their outcomes as bytes. Every rank runs the same program, so structs travel whole. */
#ifndef LL_MPI_WIRE_H
#define LL_MPI_WIRE_H

#include "src/study/study.h"

/* Appends the job with its whole system, so that a worker needs no file. */
void wire_write_job(const ll_job *job, ll_buffer *bytes);

/* Runs the job in these bytes, and appends its tally or its failure. */
void wire_run_job(const ll_buffer *job, ll_watch *watch, ll_buffer *outcome);

/* Fills the tally, or gives the worker's failure. */
ll_status wire_read_outcome(const ll_buffer *outcome, const ll_system *system, ll_tally *tally,
                            ll_error *error);

#endif
