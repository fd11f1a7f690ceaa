/* The caller's own formulas, as entrants of a score. */
#include "src/api/answer.h"

#include <stdlib.h>
#include <string.h>

struct losslab_sheet {
    const ll_answer_sheet *rows;
    locale_t ours;
    ll_status status; /* the first value that was refused, and why */
    ll_error *error;
};

typedef struct {
    const ll_work_call *call;
    ll_entered_function entered;
} entrant;

losslab_status losslab_add_approximation(losslab_scenario *scenario, const char *name,
                                         losslab_approximation *function, void *context)
{
    ll_begin_call(scenario);
    if (!function) {
        while (scenario->function_count)
            free(scenario->functions[--scenario->function_count].name);
        free(scenario->functions);
        scenario->functions = NULL;
        return LOSSLAB_OK;
    }
    ll_entered_function *all =
        realloc(scenario->functions, ((size_t)scenario->function_count + 1) * sizeof *all);
    scenario->functions = all ? all : scenario->functions;
    char *copy = all ? strdup(name) : NULL;
    if (!copy)
        return ll_end_call(scenario, LL_NO_MEMORY, NULL);
    all[scenario->function_count++] = (ll_entered_function){copy, function, context};
    return LOSSLAB_OK;
}

losslab_status losslab_give(losslab_sheet *sheet, const char *subject, const char *measure,
                            double value)
{
    const locale_t callers = uselocale(sheet->ours);
    ll_error error;
    const ll_status status = ll_give_value(sheet->rows, subject, measure, value, &error);
    uselocale(callers);
    if (status != LL_OK && sheet->status == LL_OK) {
        sheet->status = status;
        *sheet->error = error;
    }
    return ll_public_status(status);
}

static ll_status ask_function(void *context, const char *scenario_json, const ll_answer_sheet *rows,
                              ll_error *error)
{
    const entrant *self = context;
    losslab_sheet sheet = {rows, uselocale(self->call->callers), LL_OK, error};
    const bool stops = self->entered.function(self->entered.context, scenario_json, &sheet) != 0;
    uselocale(sheet.ours);
    return stops ? ll_fail(error, LL_STOPPED, "stopped") : sheet.status;
}

ll_user_functions ll_functions_of(ll_work_call *call, ll_arena *arena)
{
    const int count = call->scenario->function_count;
    ll_user_function *listed = LL_NEW(arena, ll_user_function, count);
    entrant *entrants = LL_NEW(arena, entrant, count);
    for (int f = 0; f < count && !arena->failed; f++) {
        entrants[f] = (entrant){call, call->scenario->functions[f]};
        listed[f] = (ll_user_function){ll_arena_printf(arena, "%s", entrants[f].entered.name),
                                       ask_function, &entrants[f]};
    }
    return (ll_user_functions){listed, count};
}
