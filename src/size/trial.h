/* A system whose capacity, traffic and reservations are being tried against blocking targets. */
#ifndef LL_SIZE_TRIAL_H
#define LL_SIZE_TRIAL_H

#include "analytic/link/resumed.h"
#include "src/size/pace.h"
#include "src/size/question.h"
#include "src/size/truncation.h"
#include "src/truth/truth.h"

/* What a trial is evaluated by. */
typedef enum {
    LL_JUDGE_FORMULA, /* becomes the truth if the system has no default formula */
    LL_JUDGE_CHAIN,
    LL_JUDGE_TRUTH, /* the chain up to `most_states`, and else a simulation */
    LL_JUDGE_SIMULATION
} ll_judge;

typedef enum {
    LL_NO_TARGET,
    LL_MET,
    LL_MISSED,
    LL_UNDECIDED, /* the simulation's interval holds the target */
    LL_UNCONFIRMED
} ll_verdict;

/* Whatever can lose calls: the classes in their order, and then the loss steps. */
typedef struct {
    const char *name;
    ll_subject of;
    int index;
    double target; /* 0 for none */
} ll_caller;

/* What an evaluation says of a caller, beside its blocking. */
typedef struct {
    double time_congestion, mean_calls;
    double calls_margin;     /* half the width of a simulated mean's interval */
    ll_result_row simulated; /* the blocking; without names */
} ll_reading;

typedef struct {
    double *blocking; /* each caller's call congestion */
    ll_reading *readings;
    const ll_method *method; /* NULL for the chain or a simulation */
    bool is_exact, is_simulated, is_simulation_short, has_two_states;
    ll_settings settings; /* of a simulation, as it was run */
    ll_message caveat;
} ll_evaluation;

/* How the system as it stands would be evaluated. */
typedef struct {
    uint64_t state;          /* that it was made for */
    const ll_method *method; /* NULL for the chain or a simulation */
    bool is_simulated;
    double states; /* of the chain */
    double cost;   /* in rough steps of a recursion */
    double time;   /* likewise, for telling the user */
    double setup;  /* the steps of pilot runs, before each simulation of any length */
} ll_forecast;

typedef struct {
    const ll_size_question *question;
    const ll_system *given;
    ll_system system; /* without rows; every class's target is filled in */
    int named;        /* the question's link or class, or LL_UNNAMED */
    ll_link *link;    /* the named one, or else the first */
    ll_caller *callers;
    int caller_count, target_count, widest;

    /* Where `given` came from. Without a scenario, nothing can be simulated. */
    const ll_scenario *scenario;
    int point;
    ll_settings settings;
    double given_factor; /* the scenario's load_factor */
    ll_truth_plan truth;
    ll_pace pace;

    ll_judge judge;
    double most_states;
    int crowded_capacity; /* 0, or the least that is known to have more states */
    bool chain_settles;   /* what a simulation leaves undecided */
    bool is_glancing;     /* a brief simulation is taken at its word, without its interval */
    bool is_near;         /* to the answer, since it is at a formula's */
    double factor;        /* on the given traffic */

    /* Of the last evaluation. A probe fills only the blocking of `last`. */
    ll_evaluation last;
    double excess; /* the largest blocking, or interval's top, over its target; 0 without targets */
    bool is_swamped; /* by callers who never give up, so that there is no steady state */
    int worst;       /* the caller that has it */
    double cost;

    ll_forecast forecast;
    struct ll_memo *memos; /* dear evaluations, which are never made twice */
    double *link_units;    /* scratch space: a number for each link */
    ll_resumed_recursion recursion;
    ll_truncation truncation;
    ll_arena arena;
} ll_trial;

/* Starts as the given system, which must outlive it. Free it whatever the status. */
ll_status ll_trial_start(ll_trial *trial, const ll_size_question *question, const ll_system *given,
                         ll_error *error);

/* Whether the search for a capacity changes this link. */
static inline bool ll_trial_sizes(const ll_trial *trial, int link)
{
    return !trial->question->link_name || link == trial->named;
}

/* The limit keeps its ratio to the capacity, to the nearest unit. */
int ll_trial_limit(const ll_trial *trial, int capacity);
void ll_trial_set_capacity(ll_trial *trial, int capacity);

/* The largest capacity whose limit is within the stated limits. */
int ll_trial_most_capacity(const ll_trial *trial);

void ll_trial_set_load_factor(ll_trial *trial, double factor);

/* The named class, or else the one with most sources. LL_UNNAMED if none has any. */
int ll_trial_counted_class(const ll_trial *trial);

/* Gives the counted class this many. Unless it was named, the other finite classes keep their
 * ratio to it. */
void ll_trial_set_sources(ll_trial *trial, int sources);

/* Call this after changing a rate by hand. */
void ll_trial_forget_traffic(ll_trial *trial);

void ll_trial_free(ll_trial *trial);

#endif
