/* Real time, for deadlines and progress. */
#ifndef LL_PROCESS_CLOCK_H
#define LL_PROCESS_CLOCK_H

/* Counts from an arbitrary start, and never goes back, even if the date is changed. */
double ll_seconds_now(void);

#endif
