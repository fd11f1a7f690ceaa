#include "tests/support/plain_chain.h"

#include "model/admission.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_STATES = 400, MOST = 8, MOST_MODES = 3, MOST_ROWS = 64 };

typedef struct {
    char calls[MOST][MOST_MODES];
    char customers[MOST];
    char line[MOST][MOST]; /* by fcfs station: the steps of its customers, plus 1 */
} state;

/* Each row is the mean of `top` over the mean of `bottom`. */
typedef struct {
    const ll_system *system;
    state states[MOST_STATES];
    int count, current;
    bool overflows;
    double rate[MOST_STATES][MOST_STATES];
    double top[MOST_STATES][MOST_ROWS], bottom[MOST_STATES][MOST_ROWS];
} chain;

typedef struct {
    int on_link[MOST], stream;
} usage;

static usage usage_of(const ll_system *system, const state *at)
{
    usage used = {0};
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        for (int m = 0; m < class->mode_count; m++) {
            const int units = at->calls[k][m] * class->modes[m].bandwidth;
            used.stream += class->kind == LL_STREAM ? units : 0;
            for (int h = 0; h < class->route.hop_count; h++)
                used.on_link[class->route.hops[h].link] +=
                    h == 0 ? units : at->calls[k][m] * class->route.hops[h].bandwidth;
        }
    }
    for (int s = 0; s < system->step_count; s++)
        for (int h = 0; h < system->steps[s].route.hop_count; h++)
            used.on_link[system->steps[s].route.hops[h].link] +=
                at->customers[s] * system->steps[s].route.hops[h].bandwidth;
    return used;
}

static void add_move(chain *plain, const state *to, double rate)
{
    int i = 0;
    while (i < plain->count && memcmp(&plain->states[i], to, sizeof *to) != 0)
        i++;
    plain->overflows |= i == MOST_STATES;
    if (plain->overflows || rate == 0)
        return;
    plain->states[i] = *to;
    plain->count += i == plain->count;
    plain->rate[plain->current][i] += rate;
}

static void tally(chain *plain, int row, double top, double bottom)
{
    if (row != LL_NO_ROW) {
        plain->top[plain->current][row] += top;
        plain->bottom[plain->current][row] += bottom;
    }
}

static void visit_class(chain *plain, int k)
{
    const ll_system *system = plain->system;
    const ll_class *class = &system->classes[k];
    const state now = plain->states[plain->current];
    const usage used = usage_of(system, &now);
    const int flexible = used.on_link[0] - used.stream;
    const bool is_alone = ll_is_one_link(system);
    const double share = is_alone ? ll_compression(system->links, used.stream, flexible) : 1;
    const int given = is_alone ? ll_admit(system->links, class, used.stream, flexible)
                               : ll_route_fits(system->links, &class->route, used.on_link) - 1;
    double calls = 0, units = 0;
    for (int m = 0; m < class->mode_count; m++) {
        calls += now.calls[k][m];
        units += now.calls[k][m] * class->modes[m].bandwidth * share;
        state next = now;
        next.calls[k][m]--;
        add_move(plain, &next,
                 now.calls[k][m] * (class->kind == LL_ELASTIC ? share : 1) /
                     class->modes[m].holding);
    }
    const double offered = class->rate * (class->sources ? class->sources - calls : 1);
    const double admitted = given == LL_LOST ? 0 : offered;
    if (given != LL_LOST) {
        state next = now;
        next.calls[k][given]++;
        add_move(plain, &next, offered);
    }
    tally(plain, ll_row_of(system, LL_OF_CLASS, k, LL_CALL_CONGESTION), offered - admitted,
          offered);
    tally(plain, ll_row_of(system, LL_OF_CLASS, k, LL_TIME_CONGESTION), given == LL_LOST, 1);
    tally(plain, ll_row_of(system, LL_OF_CLASS, k, LL_MEAN_CALLS), calls, 1);
    tally(plain, ll_row_of(system, LL_OF_CLASS, k, LL_SERVICE_TIME), calls, admitted);
    tally(plain, ll_row_of(system, LL_OF_CLASS, k, LL_GRANTED_BANDWIDTH), units, calls);
    for (int m = 0; class->mode_count > 1 && m < class->mode_count; m++)
        tally(plain, ll_row_of(system, LL_OF_CLASS, k, LL_MODE_SHARE) + m, admitted * (m == given),
              admitted);
}

static void enter(const ll_system *system, state *at, int s)
{
    const int station = system->steps[s].station;
    at->customers[s]++;
    if (station != LL_LOSS_STEP && system->stations[station].kind == LL_FCFS)
        at->line[station][strlen(at->line[station])] = (char)(s + 1);
}

/* Hands the flow on from step to step until nothing that matters is left. */
static void send(chain *plain, const state *rest, const ll_branch *next, int count, double rate)
{
    const ll_system *system = plain->system;
    const usage used = usage_of(system, rest);
    double flows[MOST + 1] = {0}, *flow = flows - LL_EXIT;
    for (int b = 0; b < count; b++)
        flow[next[b].to] += rate * next[b].probability;
    for (int turn = 0; turn < 400 * system->step_count; turn++) {
        const int s = turn % system->step_count;
        const ll_step *step = &system->steps[s];
        const double amount = flow[s];
        if (amount < 1e-18 * rate)
            continue;
        const bool fits = ll_route_fits(system->links, &step->route, used.on_link);
        tally(plain, ll_row_of(system, LL_OF_STEP, s, LL_CALL_CONGESTION), amount * !fits, amount);
        flow[s] = 0;
        for (int b = 0; !fits && b < step->next_count; b++)
            flow[step->next[b].to] += amount * step->next[b].probability;
        if (fits) {
            state entered = *rest;
            enter(system, &entered, s);
            add_move(plain, &entered, amount);
        }
    }
    add_move(plain, rest, flow[LL_EXIT]);
}

/* Returns the rate of completions. */
static double serve_step(chain *plain, int s)
{
    const ll_system *system = plain->system;
    const ll_step *step = &system->steps[s];
    const ll_station *station =
        step->station == LL_LOSS_STEP ? NULL : &system->stations[step->station];
    state rest = plain->states[plain->current];
    double served = rest.customers[s]--, all = 0;
    if (station && station->kind == LL_FCFS) {
        served = 0;
        for (int p = 0; p < station->servers; p++) {
            state left = rest;
            char *line = left.line[step->station];
            if (line[p] != s + 1)
                continue;
            memmove(line + p, line + p + 1, MOST - p - 1);
            send(plain, &left, step->next, step->next_count, 1 / step->holding);
            served++;
        }
        return served / step->holding;
    }
    for (int other = 0; other < system->step_count; other++)
        if (system->steps[other].station == step->station)
            all += plain->states[plain->current].customers[other];
    if (station && station->kind == LL_PS)
        served *= fmin(1, station->servers / all);
    send(plain, &rest, step->next, step->next_count, served / step->holding);
    return served / step->holding;
}

static void visit_step(chain *plain, int s)
{
    const ll_system *system = plain->system;
    const ll_step *step = &system->steps[s];
    const state now = plain->states[plain->current];
    const double customers = now.customers[s], served = customers > 0 ? serve_step(plain, s) : 0;
    tally(plain, ll_row_of(system, LL_OF_STEP, s, LL_TIME_CONGESTION),
          !ll_route_fits(system->links, &step->route, usage_of(system, &now).on_link), 0);
    for (int of = 0; of < (step->station == LL_LOSS_STEP ? 1 : 2); of++) {
        const ll_subject subject = of ? LL_OF_STATION : LL_OF_STEP;
        const int index = of ? step->station : s;
        tally(plain, ll_row_of(system, subject, index, LL_MEAN_CALLS), customers, 0);
        tally(plain, ll_row_of(system, subject, index, LL_THROUGHPUT), served, 0);
        tally(plain, ll_row_of(system, subject, index, LL_RESPONSE_TIME), customers, served);
    }
}

static void visit(chain *plain)
{
    const ll_system *system = plain->system;
    const state now = plain->states[plain->current];
    for (int k = 0; k < system->class_count; k++)
        visit_class(plain, k);
    for (int s = 0; s < system->step_count; s++)
        visit_step(plain, s);
    for (int c = 0; c < system->chain_count; c++)
        if (system->chains[c].population == LL_OPEN_CHAIN)
            send(plain, &now, &(ll_branch){system->chains[c].first_step, 1}, 1,
                 system->chains[c].rate);
    for (int l = 0; l < system->link_count; l++)
        tally(plain, ll_row_of(system, LL_OF_LINK, l, LL_UTILIZATION),
              fmin(usage_of(system, &now).on_link[l], system->links[l].capacity), 1);
    for (int r = 0; r < system->row_count; r++) {
        const ll_measure measure = system->rows[r].measure;
        if (measure == LL_MEAN_CALLS || measure == LL_THROUGHPUT || measure == LL_TIME_CONGESTION)
            plain->bottom[plain->current][r] = 1;
    }
}

/* Grassmann, Taksar and Heyman. Returns the sum of the weights. */
static double weigh(chain *plain, double *weight)
{
    for (int k = plain->count - 1; k > 0; k--) {
        double down = 0;
        for (int j = 0; j < k; j++)
            down += plain->rate[k][j];
        for (int i = 0; i < k; i++) {
            const double factor = plain->rate[i][k] /= down;
            for (int j = 0; factor > 0 && j < k; j++)
                plain->rate[i][j] += factor * plain->rate[k][j];
        }
    }
    double total = weight[0] = 1;
    for (int k = 1; k < plain->count; k++) {
        for (int i = 0; i < k; i++)
            weight[k] += weight[i] * plain->rate[i][k];
        total += weight[k];
    }
    return total;
}

static void fill_solution(chain *plain, ll_solution *solution)
{
    const ll_system *system = plain->system;
    double weight[MOST_STATES] = {0};
    const double total = weigh(plain, weight);
    for (int r = 0; r < system->row_count; r++) {
        double top = 0, bottom = 0;
        for (int i = 0; i < plain->count; i++) {
            top += weight[i] * plain->top[i][r];
            bottom += weight[i] * plain->bottom[i][r];
        }
        solution->values[r] = bottom > 0 ? top / bottom : NAN;
    }
    for (int j = 0; j < ll_occupancy_size(system); j++)
        solution->occupancy[j] = 0;
    for (int i = 0; ll_is_one_link(system) && i < plain->count; i++)
        solution->occupancy[usage_of(system, &plain->states[i]).on_link[0]] += weight[i] / total;
}

int solve_plain_chain(const ll_system *system, ll_solution *solution)
{
    ck_assert_int_le(system->row_count, MOST_ROWS);
    chain *plain = calloc(1, sizeof *plain);
    if (!plain)
        abort();
    plain->system = system;
    plain->count = 1;
    for (int c = 0; c < system->chain_count; c++)
        for (int n = 0; n < system->chains[c].population; n++)
            enter(system, plain->states, system->chains[c].first_step);
    for (; plain->current < plain->count && !plain->overflows; plain->current++)
        visit(plain);
    const int states = plain->overflows ? 0 : plain->count;
    if (states)
        fill_solution(plain, solution);
    free(plain);
    return states;
}
