#include "analytic/exact/start.h"

#include <float.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

/* The logarithm of 1 * 2 * ... * n, with no factor above the servers. */
static double log_service(int customers, int servers)
{
    return customers <= servers ? gsl_sf_lnfact(customers)
                                : gsl_sf_lnfact(servers) + (customers - servers) * log(servers);
}

static double log_weight_of_classes(const ll_state *state)
{
    double sum = 0;
    for (int h = 0; h < state->held_count; h++) {
        const int k = state->layout->counters[state->held[h]].class;
        if (k == LL_NONE)
            continue;
        const ll_class *class = &state->layout->system->classes[k];
        const int calls = state->calls[state->held[h]];
        sum += calls * log(class->rate * class->modes->holding) - gsl_sf_lnfact(calls);
        if (class->sources != LL_POISSON)
            sum += gsl_sf_lnfact(class->sources) - gsl_sf_lnfact(class->sources - calls);
    }
    return sum;
}

/* The product form, as if its conditions held. */
static ll_wide product_form(const ll_state *state, const int *at_station)
{
    const ll_system *system = state->layout->system;
    double sum = log_weight_of_classes(state);
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        const ll_customer_chain *chain = &system->chains[step->chain];
        const int customers = ll_customers_at(state, s);
        if (customers == 0)
            continue;
        const double entries = chain->population == LL_OPEN_CHAIN ? chain->rate : 1;
        sum += customers * log(fmax(entries * step->visits * step->holding, DBL_MIN));
        if (step->station == LL_LOSS_STEP || state->layout->station_queue[step->station] == LL_NONE)
            sum -= gsl_sf_lnfact(customers);
    }
    for (int s = 0; s < system->station_count; s++) {
        if (system->stations[s].kind == LL_DELAY)
            continue;
        sum -= log_service(at_station[s], system->stations[s].servers);
        if (state->layout->station_queue[s] == LL_NONE)
            sum += gsl_sf_lnfact(at_station[s]);
    }
    const double scale = floor(sum / log(LL_WIDE_UP));
    return ll_wide_make(exp(sum - scale * log(LL_WIDE_UP)), (int64_t)scale);
}

/* Balances each state's departures with the arrivals that lead to it. That is exact for a product
 * form, and elsewhere close to what the papers' recursions assume. */
static void balance_locally(ll_wide *weights, int index, const ll_moves *moves, const int *targets)
{
    double departures = 0;
    for (int m = 0; m < moves->count; m++)
        departures += targets[m] < index ? moves->moves[m].rate : 0;
    weights[index] = index == 0 ? LL_WIDE_ONE : ll_wide_times(weights[index], 1 / departures);
    for (int m = 0; m < moves->count; m++)
        if (targets[m] > index)
            weights[targets[m]] = ll_wide_add(weights[targets[m]],
                                              ll_wide_times(weights[index], moves->moves[m].rate));
}

void ll_guess_weight(ll_wide *weights, int index, const ll_state *state, const ll_moves *moves,
                     const int *targets)
{
    if (state->layout->system->chain_count > 0)
        weights[index] = product_form(state, moves->at_station);
    else
        balance_locally(weights, index, moves, targets);
}

/* Balances the flow up into a state with its flow down, as balance_locally() does. A state that is
 * only entered from above, or only left upwards, gets a share of its lower neighbour's weight. */
static void balance_rows(const ll_generator *generator, double *down, ll_wide *weights)
{
    static const double share_of_neighbour = 0.5;
    for (int j = 0; j < generator->size; j++)
        for (int t = generator->first[j]; t < generator->first[j + 1]; t++)
            down[generator->source[t]] += generator->source[t] > j ? generator->rate[t] : 0;
    weights[0] = LL_WIDE_ONE;
    for (int j = 0; j < generator->size; j++) {
        ll_wide inflow = LL_WIDE_ZERO;
        int t = generator->first[j];
        for (; t < generator->first[j + 1] && generator->source[t] < j; t++)
            inflow = ll_wide_add(inflow,
                                 ll_wide_times(weights[generator->source[t]], generator->rate[t]));
        const double outflow = down[j] > 0 ? down[j] : 1 / generator->stay[j];
        if (inflow.fraction > 0 && outflow > 0)
            weights[j] = ll_wide_divide(inflow, ll_wide_make(outflow, 0));
        for (; t < generator->first[j + 1]; t++)
            weights[generator->source[t]] = ll_wide_times(weights[j], share_of_neighbour);
    }
}

bool ll_guess_from_matrix(const ll_generator *generator, double *probability)
{
    ll_arena arena = {0};
    ll_wide *weights = LL_NEW(&arena, ll_wide, generator->size);
    if (weights) {
        balance_rows(generator, probability, weights);
        ll_shares_of(weights, generator->size, probability);
    }
    ll_arena_free(&arena);
    return weights != NULL;
}
