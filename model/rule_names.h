/* The names that an `admit` rule may use. */
#ifndef LL_MODEL_RULE_NAMES_H
#define LL_MODEL_RULE_NAMES_H

#include "model/system.h"

typedef struct {
    enum { LL_NUMBER_OPERAND, LL_PARAMETER_OPERAND, LL_CALLS_OPERAND, LL_OCCUPANCY_OPERAND } kind;
    int index;    /* of the parameter, class or link */
    double value; /* of a number or parameter */
} ll_operand;

typedef struct {
    struct ll_rule_name *entries; /* sorted */
    int count;
} ll_rule_name_list;

typedef struct {
    const ll_system *system;
    ll_rule_name_list classes, links;
} ll_rule_names;

/* False when out of memory. */
bool ll_list_rule_names(const ll_system *system, ll_arena *arena, ll_rule_names *names);

/* The bytes of the name that starts the text; 0 if none does. */
int ll_rule_name_length(const char *text);

/* What the name that starts the text means in a class's rule. */
ll_status ll_find_rule_name(const ll_rule_names *names, int class, const char *text,
                            ll_operand *operand, ll_error *error);

/* Fails if a rule could not use a parameter of this name, which is in lower case. */
ll_status ll_check_parameter_name(const char *name, ll_error *error);

#endif
