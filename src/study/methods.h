/* The formulas that a user asks for by name. */
#ifndef LL_STUDY_METHODS_H
#define LL_STUDY_METHODS_H

#include "analytic/method.h"

enum { LL_MOST_METHODS = 16 };

/* No method twice. An empty list stands for each point's default formula. */
typedef struct {
    const ll_method *listed[LL_MOST_METHODS];
    int count;
} ll_method_list;

/* Reads names such as "recursion,refined", in any case. LL_BAD_INPUT for an unknown one. */
ll_status ll_read_methods(const char *names, ll_method_list *methods, ll_error *error);

#endif
