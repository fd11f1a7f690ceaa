/* The user's `admit` rules: the chance that a call which fits is taken. */
#ifndef LL_MODEL_RULE_H
#define LL_MODEL_RULE_H

#include "model/system.h"

/* A system's compiled rules. Each thread needs its own. */
typedef struct ll_rules ll_rules;

/* Leaves `*rules` NULL where no class has a rule. The system must outlive them. */
ll_status ll_rules_open(const ll_system *system, ll_rules **rules, ll_error *error);
void ll_rules_close(ll_rules *rules); /* NULL is allowed */

/* What a class's rule reads, without repeats. Its value changes only when one of these does. */
typedef struct {
    const int *classes, *links;
    int class_count, link_count;
} ll_rule_inputs;

ll_rule_inputs ll_inputs_of_rule(const ll_rules *rules, int class);

/* For a class with a rule, from each class's calls in progress and each link's occupancy before
 * compression. Ask only where the call fits and is below max_calls: a value outside [0, 1] is
 * LL_BAD_INPUT, with the state in the message. */
ll_status ll_rule_chance(ll_rules *rules, int class, const int *calls, const int *occupancy,
                         double *chance, ll_error *error);

#endif
