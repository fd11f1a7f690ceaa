/* One link whose capacity, loads and reservations are being tried against blocking targets. */
#ifndef LL_SIZE_TRIAL_H
#define LL_SIZE_TRIAL_H

#include "analytic/method.h"
#include "src/size/shared_recursion.h"
#include "src/size/truncation.h"

typedef enum { LL_FOR_CAPACITY, LL_FOR_LOAD, LL_FOR_RESERVATION } ll_size_goal;

typedef struct {
    ll_size_goal goal;
    double target;           /* of the classes that have none of their own; 0 for none */
    const ll_method *method; /* NULL for the papers' formula, or the exact chain without one */
    bool uses_chain;
    bool scales_thresholds; /* with the capacity */
} ll_size_question;

typedef struct {
    const ll_size_question *question;
    const ll_system *given;
    ll_system system; /* without rows; every class's target is filled in */
    ll_link link;
    int target_count, widest;

    /* Of the last evaluation. */
    double *blocking; /* each class's call congestion */
    double excess;    /* the largest blocking over its target; 0 without targets */
    int worst;        /* the class that has it */
    double cost;      /* in rough steps of a recursion */

    /* Of the last ll_trial_solve(). */
    double *time_congestion;
    const ll_method *method; /* NULL for the exact chain */
    bool is_exact;
    ll_message caveat;

    bool uses_chain;
    bool has_strided; /* a scan passed over some capacities */
    ll_shared_recursion recursion;
    ll_truncation truncation;
    ll_arena arena;
} ll_trial;

/* Starts as the given system, which must outlive it. It must not be moved. Free it whatever the
 * status. */
ll_status ll_trial_start(ll_trial *trial, const ll_size_question *question, const ll_system *given,
                         ll_error *error);

/* The limit keeps its ratio to the capacity, to the nearest unit. */
int ll_trial_limit(const ll_trial *trial, int capacity);
void ll_trial_set_capacity(ll_trial *trial, int capacity);
void ll_trial_set_load_factor(ll_trial *trial, double factor);

/* The largest capacity whose limit is within the stated limits. */
int ll_trial_most_capacity(const ll_trial *trial);

/* Evaluates the system as it stands, by the method. */
ll_status ll_trial_solve(ll_trial *trial, ll_error *error);

/* Gives the same verdict, sooner where work can be shared between capacities or reservations. */
ll_status ll_trial_probe(ll_trial *trial, ll_error *error);

static inline bool ll_trial_passes(const ll_trial *trial)
{
    return trial->excess <= 1;
}

/* A target that blocking equals but for rounding is met. */
bool ll_meets_target(double blocking, double target);

void ll_trial_free(ll_trial *trial);

#endif
