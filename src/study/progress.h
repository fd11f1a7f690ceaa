/* How far a study is, as one number. Solving and simulating count by the time that they take. */
#ifndef LL_STUDY_PROGRESS_H
#define LL_STUDY_PROGRESS_H

/* One of the two kinds of work. */
typedef struct {
    double done;             /* from 0 to 1; 1 if there is no such work */
    double seconds;          /* that workers have spent on it */
    double expected_seconds; /* in all, for as long as nothing is done; 0 if unknown */
} ll_effort;

/* From 0 to 1. It is 0 while work is under way that has given no sign of its length. */
double ll_overall_progress(ll_effort solving, ll_effort simulating);

#endif
