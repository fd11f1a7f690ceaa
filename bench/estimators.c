/* What each way of estimating call congestion gains over counting lost calls.
 *
 *   estimators FILE
 *
 * All estimators watch the same path of one plain jump chain, cut into batches. Prints, for each,
 * the factor by which it cuts the steps that the least precise class needs. */
#include "bench/first_point.h"
#include "model/admission.h"
#include "model/limits.h"
#include "sim/random.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdio.h>

enum { MOST_CLASSES = 8, BATCHES = 1000, BATCH_STEPS = 30000, STRIDE = 31 };
enum { COUNTED, DRAWN, EXPECTED, SAMPLED, SKIPPING, CONTROLLED, ESTIMATORS };

static const char *const names[ESTIMATORS] = {
    [COUNTED] = "counting lost calls",
    [DRAWN] = "weighing by arrival rate, drawn sojourns",
    [EXPECTED] = "weighing by arrival rate, expected sojourns",
    [SAMPLED] = "the same from every 31st step",
    [SKIPPING] = "the same with no step for a lost call",
    [CONTROLLED] = "the same with the drift of j as a control",
};

typedef struct {
    int mode; /* that an arrival would be given */
    double arrival, departure[LL_MAX_MODES];
    int calls[LL_MAX_MODES];
} class_state;

typedef struct {
    const ll_system *system;
    ll_random random;
    class_state classes[MOST_CLASSES];
    int stream, flexible;
    double total_rate, lost_rate, drift;
} chain;

typedef struct {
    double lost[ESTIMATORS][MOST_CLASSES][BATCHES], offered[ESTIMATORS][MOST_CLASSES][BATCHES];
    double drift[BATCHES], moves;
} batches;

static void find_rates(chain *c)
{
    const ll_link *link = c->system->links;
    const double speed = ll_compression(link, c->stream, c->flexible);
    c->total_rate = c->lost_rate = c->drift = 0;
    for (int k = 0; k < c->system->class_count; k++) {
        const ll_class *class = &c->system->classes[k];
        class_state *state = &c->classes[k];
        int idle = class->sources;
        for (int m = 0; m < class->mode_count; m++) {
            idle -= state->calls[m];
            state->departure[m] =
                state->calls[m] / class->modes[m].holding * (class->kind == LL_ELASTIC ? speed : 1);
            c->total_rate += state->departure[m];
            c->drift -= state->departure[m] * class->modes[m].bandwidth;
        }
        state->arrival = class->rate * (class->sources == LL_POISSON ? 1 : idle);
        state->mode = ll_admit(link, class, c->stream, c->flexible);
        c->total_rate += state->arrival;
        if (state->mode == LL_LOST)
            c->lost_rate += state->arrival;
        else
            c->drift += state->arrival * class->modes[state->mode].bandwidth;
    }
}

static void add_calls(chain *c, int k, int mode, int change)
{
    const ll_class *class = &c->system->classes[k];
    c->classes[k].calls[mode] += change;
    *(class->kind == LL_STREAM ? &c->stream : &c->flexible) +=
        change * class->modes[mode].bandwidth;
}

/* Returns the class that arrived, or -1 for a departure. */
static int jump(chain *c)
{
    double point = gsl_rng_uniform(&c->random.gsl) * c->total_rate;
    for (int k = 0; k < c->system->class_count; k++) {
        const class_state *state = &c->classes[k];
        point -= state->arrival;
        if (point < 0) {
            if (state->mode != LL_LOST)
                add_calls(c, k, state->mode, 1);
            return k;
        }
        for (int m = 0; m < c->system->classes[k].mode_count; m++) {
            point -= state->departure[m];
            if (point < 0) {
                add_calls(c, k, m, -1);
                return -1;
            }
        }
    }
    return -1;
}

static void watch_step(chain *c, batches *all, int batch, int step)
{
    find_rates(c);
    const int arrived = jump(c);
    const bool moved = arrived < 0 || c->classes[arrived].mode != LL_LOST;
    const double sojourn = 1 / c->total_rate;
    const double weights[ESTIMATORS] = {
        [DRAWN] = gsl_ran_exponential(&c->random.gsl, sojourn),
        [EXPECTED] = sojourn,
        [SAMPLED] = step % STRIDE == 0 ? sojourn : 0,
        [SKIPPING] = moved ? 1 / (c->total_rate - c->lost_rate) : 0,
        [CONTROLLED] = sojourn,
    };
    all->moves += moved;
    all->drift[batch] += sojourn * c->drift;
    for (int k = 0; k < c->system->class_count; k++) {
        for (int e = 0; e < ESTIMATORS; e++) {
            const double offered = e == COUNTED ? arrived == k : weights[e] * c->classes[k].arrival;
            all->offered[e][k][batch] += offered;
            all->lost[e][k][batch] += c->classes[k].mode == LL_LOST ? offered : 0;
        }
    }
}

/* The relative variance of a batch, at equal numbers of steps. */
static double variance(const batches *all, int estimator, int k)
{
    const double *lost = all->lost[estimator][k], *offered = all->offered[estimator][k];
    const double mean_lost = gsl_stats_mean(lost, 1, BATCHES);
    const double mean_offered = gsl_stats_mean(offered, 1, BATCHES);
    double residual[BATCHES];
    for (int b = 0; b < BATCHES; b++)
        residual[b] = lost[b] / mean_lost - offered[b] / mean_offered;
    const double plain = gsl_stats_variance(residual, 1, BATCHES);
    if (estimator == SKIPPING)
        return plain * all->moves / BATCHES / BATCH_STEPS;
    if (estimator == CONTROLLED) /* with the best coefficient, known in hindsight */
        return plain * (1 - pow(gsl_stats_correlation(residual, 1, all->drift, 1, BATCHES), 2));
    return plain;
}

static void compare(const ll_system *system, batches *all)
{
    chain c = {.system = system};
    ll_random_start(&c.random, 1, 0);
    for (int step = 0; step < BATCH_STEPS; step++) {
        find_rates(&c);
        jump(&c);
    }
    for (int batch = 0; batch < BATCHES; batch++)
        for (int step = 0; step < BATCH_STEPS; step++)
            watch_step(&c, all, batch, step);
    double worst[ESTIMATORS] = {0};
    for (int e = 0; e < ESTIMATORS; e++) {
        for (int k = 0; k < system->class_count; k++)
            worst[e] = fmax(worst[e], variance(all, e, k));
        if (e != COUNTED)
            printf("%.3g %s\n", worst[COUNTED] / worst[e], names[e]);
    }
}

static ll_status read_system(const char *path, ll_system *system, ll_error *error)
{
    const ll_status status = read_first_point(system, path, error);
    if (status == LL_OK && (!ll_is_one_link(system) || system->class_count > MOST_CLASSES))
        return ll_fail(error, LL_BAD_INPUT, "%s: needs one link with at most %d classes", path,
                       MOST_CLASSES);
    return status;
}

int main(int argc, char **argv)
{
    static batches all;
    ll_system system = {0};
    ll_error error = {.cause = {"usage: estimators FILE"}};
    const bool has_system = argc == 2 && read_system(argv[1], &system, &error) == LL_OK;
    if (has_system)
        compare(&system, &all);
    else
        fprintf(stderr, "%s\n", ll_error_text(&error).text);
    ll_system_free(&system);
    return has_system ? 0 : 2;
}
