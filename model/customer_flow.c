#include "model/customer_flow.h"

#include <math.h>

/* Node 0 is where customers start over: the outside of an open chain, or else the first step. */
typedef struct {
    int size, offset; /* the chain's step s is node s + offset */
    double *probability, *visits;
} routing;

static double *at(const routing *self, int from, int to)
{
    return &self->probability[(size_t)from * (size_t)self->size + (size_t)to];
}

/* Grassmann, Taksar and Heyman's elimination. Returns 0, or a node that never leads to node 0. */
static int solve_visits(const routing *self)
{
    for (int last = self->size - 1; last > 0; last--) {
        double leaving = 0;
        for (int to = 0; to < last; to++)
            leaving += *at(self, last, to);
        if (leaving == 0)
            return last;
        for (int from = 0; from < last; from++) {
            const double through = *at(self, from, last) /= leaving;
            for (int to = 0; through > 0 && to < last; to++)
                *at(self, from, to) += through * *at(self, last, to);
        }
    }
    self->visits[0] = 1;
    for (int node = 1; node < self->size; node++)
        for (int from = 0; from < node; from++)
            self->visits[node] += self->visits[from] * *at(self, from, node);
    return 0;
}

static ll_status route(ll_system *system, const ll_customer_chain *chain, const routing *self,
                       int *step, ll_error *error)
{
    ll_step *steps = &system->steps[chain->first_step];
    const bool is_open = chain->population == LL_OPEN_CHAIN;
    bool visits_station = false;
    if (is_open)
        *at(self, 0, 1) = 1;
    for (int s = 0; s < chain->step_count; s++) {
        visits_station |= steps[s].station != LL_LOSS_STEP;
        for (int b = 0; b < steps[s].next_count; b++) {
            const ll_branch *branch = &steps[s].next[b];
            const int to =
                branch->to == LL_EXIT ? 0 : branch->to - chain->first_step + self->offset;
            *at(self, s + self->offset, to) += branch->probability;
        }
    }
    if (!is_open && !visits_station)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("the closed chain '%s' has only loss steps, so a blocked "
                                       "customer would circle in no time",
                                       chain->name),
                                ll_say("add a step at a delay station"));
    const int trap = solve_visits(self);
    if (trap) {
        *step = trap - self->offset;
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("from '%s', customers never %s", steps[*step].name,
                                       is_open ? "exit" : "return to the first step"),
                                ll_say("add a branch to next"));
    }
    for (*step = 0; *step < chain->step_count; ++*step) {
        steps[*step].visits = self->visits[*step + self->offset];
        if (!(steps[*step].visits > 0) || isinf(steps[*step].visits))
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("no customer reaches '%s'", steps[*step].name),
                                    ll_say("lead a step's next to it, or remove it"));
    }
    *step = 0;
    return LL_OK;
}

ll_status ll_route_chain(ll_system *system, const ll_customer_chain *chain, int *step,
                         ll_error *error)
{
    ll_arena arena = {0};
    routing self = {.offset = chain->population == LL_OPEN_CHAIN};
    self.size = chain->step_count + self.offset;
    self.probability = LL_NEW(&arena, double, self.size *self.size);
    self.visits = LL_NEW(&arena, double, self.size);
    *step = 0;
    const ll_status status =
        arena.failed ? ll_no_memory(error) : route(system, chain, &self, step, error);
    ll_arena_free(&arena);
    return status;
}

ll_status ll_check_stability(const ll_system *system, int station, ll_error *error)
{
    const double rounding = 1e-12;
    const ll_station *checked = &system->stations[station];
    double load = 0;
    for (int s = 0; s < system->step_count; s++) {
        const ll_step *step = &system->steps[s];
        if (step->station == station)
            load += system->chains[step->chain].rate * step->visits * step->holding;
    }
    if (checked->kind == LL_DELAY || load < checked->servers * (1 - rounding))
        return LL_OK;
    return ll_fail_advising(
        error, LL_BAD_INPUT,
        ll_say("station '%s' is unstable: open chains offer it %g erlangs, and it has %d server%s",
               checked->name, load, checked->servers, checked->servers == 1 ? "" : "s"),
        ll_say("lower their rate or holding, or add servers"));
}
