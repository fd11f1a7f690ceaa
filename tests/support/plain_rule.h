/* A second reading of `admit` rules, by recursive descent, which shares nothing with the product.
 * It is for a system with the classes a and b, the links A and B, and the parameter t. */
#ifndef LL_TESTS_PLAIN_RULE_H
#define LL_TESTS_PLAIN_RULE_H

#include "model/rule.h"

/* The system, in which class b has this rule. It borrows the text, and holds until the next call.
 */
const ll_system *system_with_rule(const char *text);

/* The value of a rule that the product has accepted, by C's order of operators. */
double plain_rule_value(const char *text, const int *calls, const int *occupancy);

/* Whether the product gives that very value, or refuses it if it is no probability. */
bool rule_agrees(ll_rules *rules, const char *text, const int *calls, const int *occupancy);

#endif
