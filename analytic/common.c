#include "analytic/common.h"

#include <string.h>

ll_status ll_check_cost(ll_cost cost, const char *job, const char *advice, ll_error *error)
{
    if (ll_is_affordable(cost))
        return LL_OK;
    if (cost.bytes > LL_MOST_FORMULA_BYTES)
        return ll_fail_advising(
            error, LL_TOO_LARGE,
            ll_say("%s needs more than the limit of %g GiB", job, LL_MOST_FORMULA_BYTES / 0x1p30),
            ll_say("%s", advice));
    return ll_fail_advising(
        error, LL_TOO_LARGE,
        ll_say("%s needs more than the limit of %g steps", job, LL_MOST_FORMULA_STEPS),
        ll_say("%s", advice));
}

bool ll_has_closed_chain(const ll_system *system)
{
    for (int c = 0; c < system->chain_count; c++)
        if (system->chains[c].population != LL_OPEN_CHAIN)
            return true;
    return false;
}

int ll_largest_capacity(const ll_system *system)
{
    int capacity = 0;
    for (int l = 0; l < system->link_count; l++)
        capacity = ll_max(capacity, system->links[l].capacity);
    return capacity;
}

void ll_set_value(const ll_system *system, ll_solution *solution, ll_subject of, int index,
                  ll_measure measure, double value)
{
    const int row = ll_row_of(system, of, index, measure);
    if (row != LL_NO_ROW)
        solution->values[row] = ll_measure_table[measure].is_probability && value > 1 ? 1 : value;
}

void ll_set_losses(const ll_system *system, ll_solution *solution, ll_subject of, int index,
                   ll_losses losses)
{
    ll_set_value(system, solution, of, index, LL_TIME_CONGESTION, losses.time_congestion);
    ll_set_value(system, solution, of, index, LL_CALL_CONGESTION, losses.call_congestion);
    ll_set_value(system, solution, of, index, LL_MEAN_CALLS, losses.mean_calls);
}

void ll_add_caveat(ll_solution *solution, const char *text)
{
    ll_message *caveat = &solution->caveat;
    if (!strstr(caveat->text, text))
        ll_describe(caveat, "%s%s%s", caveat->text, caveat->text[0] ? "; " : "", text);
}

void ll_add_sensitivity_caveat(const ll_system *system, ll_solution *solution)
{
    const char *subject = ll_non_exponential_subject(system);
    if (!subject)
        return;
    const bool has_batches = ll_features_of(system) & LL_BATCHES;
    const ll_message caveat =
        ll_say("the formula assumes exponential times, which %s does not have, and %s", subject,
               has_batches ? "with batches the distribution matters, since calls that start "
                             "together may also end together"
                           : "this system is not insensitive to them");
    ll_add_caveat(solution, caveat.text);
}
