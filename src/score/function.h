/* A user's approximation as a function, for programs that score through the library. */
#ifndef LL_SCORE_FUNCTION_H
#define LL_SCORE_FUNCTION_H

#include "src/score/catalog.h"

/* Where the values of one point go. */
typedef struct {
    const ll_catalog_page *page;
    double *values; /* one for each of its rows */
} ll_answer_sheet;

typedef struct {
    const char *name; /* in the method column; NULL for "function" */
    /* Called once for each point, on the thread that started the work, with the JSON that a
     * command would read. A failure ends the work with that status and error, but a search passes
     * over a trial that is LL_NOT_APPLICABLE. */
    ll_status (*answer)(void *context, const char *scenario_json, const ll_answer_sheet *sheet,
                        ll_error *error);
    void *context;
} ll_user_function;

typedef struct {
    const ll_user_function *listed;
    int count;
} ll_user_functions;

/* LL_BAD_INPUT for an unknown name, a row that was given before, or an impossible value. NaN
 * leaves the row out. */
ll_status ll_give_value(const ll_answer_sheet *sheet, const char *subject, const char *measure,
                        double value, ll_error *error);

#endif
