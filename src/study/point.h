/* A point while it is being worked on. Its analysis and its replications may run at the same
 * time: they write different parts of its result. */
#ifndef LL_STUDY_POINT_H
#define LL_STUDY_POINT_H

#include "src/study/study.h"

/* The replications that a point should have. A precision asks for one round after another. */
typedef struct {
    int replications;
    int64_t calls;
} ll_round;

typedef struct {
    int number;
    ll_system system;
    ll_settings settings; /* as asked for */
    ll_point_result *result;
    uint64_t fingerprint;

    ll_round round;
    double spent;         /* calls of the rounds that were set aside */
    double *durations;    /* of each replication */
    double **occupancies; /* of those that finished before their turn to be summed */
    int summed;
} ll_point;

/* Resolves the point and lists its rows. Close it whatever the status. */
ll_status ll_point_open(ll_point *point, const ll_study *study, ll_results *results, int number,
                        ll_error *error);

/* Makes room for a round. Finished replications stay if their length does. */
ll_status ll_point_begin_round(ll_point *point, ll_round round, ll_error *error);

/* Takes over a finished replication's occupancy. Sums in order of replication, so that the
 * bytes do not depend on which thread was first. */
void ll_point_add_occupancy(ll_point *point, int replication, double *occupancy);

void ll_point_close(ll_point *point, const ll_study *study);

/* The warm-up that these settings give a system. */
double ll_warmup_of(const ll_system *system, const ll_settings *settings);

/* Each fills its part of the result. LL_FAILED, for no convergence, leaves a note there. */
ll_status ll_point_solve_formula(ll_point *point, int place, const ll_method *method,
                                 const atomic_bool *stop, ll_error *error);
ll_status ll_point_solve_chain(ll_point *point, const atomic_bool *stop, ll_error *error);

/* Fills the simulated values from a finished round. */
ll_status ll_point_estimate(ll_point *point, ll_error *error);

ll_round ll_first_round(const ll_settings *settings);

/* After an estimate: false if no round should follow, with the rows that fell short marked. */
bool ll_next_round(ll_point *point, ll_round *next);

#endif
