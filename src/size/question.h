/* What `size` is asked. */
#ifndef LL_SIZE_QUESTION_H
#define LL_SIZE_QUESTION_H

#include "src/options/options.h"

typedef enum {
    LL_FOR_CAPACITY,
    LL_FOR_LOAD,
    LL_FOR_RESERVATION,
    LL_FOR_OFFERED,
    LL_FOR_SOURCES,
    LL_SIZE_GOALS
} ll_size_goal;

/* As --for takes them, in the order of its choices. */
extern const char *const ll_size_goal_names[LL_SIZE_GOALS];

/* {0} asks for the least capacity that meets the classes' own targets. */
typedef struct {
    ll_size_goal goal;
    double target; /* of the classes that have none of their own; 0 for none */

    /* At most one of these. With none: the default formula, or else the chain or a simulation. */
    const ll_method *method;
    bool uses_chain, simulates;

    bool scales_thresholds; /* with the capacity */
    const char *link_name;  /* whose capacity is sought; NULL for all links alike */
    const char *class_name; /* whose sources are counted; NULL for all finite classes */
} ll_size_question;

/* LL_BAD_INPUT if the options do not go together. The question refers to them. */
ll_status ll_read_question(const ll_options *options, ll_size_question *question, ll_error *error);

/* The link or class that it names, or LL_UNNAMED if it names none. */
enum { LL_UNNAMED = -1 };
ll_status ll_find_named(const ll_size_question *question, const ll_system *system, int *place,
                        ll_error *error);

#endif
