#include "tests/support/formulas.h"

#include "tests/support/solutions.h"

#include <stdlib.h>
#include <string.h>

static ll_status choose(const char *name, const ll_system *system, const ll_method **method,
                        ll_error *error)
{
    if (!name)
        return ll_default_method(system, method, error);
    for (const ll_method *const *entry = ll_methods; *entry; entry++) {
        *method = *entry;
        if (strcmp((*entry)->name, name) == 0)
            return ll_method_accepts(*entry, system, error);
    }
    *method = ll_methods[0];
    return ll_fail(error, LL_FAILED, "no method %s", name);
}

solved solve_by(const char *method, ll_system system)
{
    solved answer = {.system = system};
    const ll_method *chosen = NULL;
    ll_error error = {0};
    ck_assert(ll_solution_init(&answer.solution, &answer.system, &answer.system.arena));
    if (choose(method, &answer.system, &chosen, &error) != LL_OK ||
        ll_method_solve(chosen, &answer.system, &answer.solution, &error) != LL_OK)
        ck_abort_msg("%s", ll_error_text(&error).text);
    answer.method = chosen->name;
    return answer;
}

void solved_free(solved *answer)
{
    ll_system_free(&answer->system);
}

double solved_value(const solved *answer, const char *subject, const char *measure)
{
    return answer->solution.values[row_named(&answer->system, subject, measure)];
}

void assert_method_refuses(const char *method, ll_system system, ll_status status,
                           const char *words)
{
    const ll_method *chosen = NULL;
    ll_error error = {0};
    ck_assert_int_eq(choose(method, &system, &chosen, &error), status);
    ck_assert_msg(strstr(ll_error_text(&error).text, words), "\"%s\" lacks \"%s\"",
                  ll_error_text(&error).text, words);
    ll_system_free(&system);
}

static void compare(const char *subject, const char *measure, double value, double expected,
                    double relative)
{
    if (isnan(value) != isnan(expected) || fabs(value - expected) > relative * expected + 1e-300)
        ck_abort_msg("%s %s is %.15g, not %.15g", subject, measure, value, expected);
}

void assert_same_answers(solved first, solved second, double relative)
{
    for (int r = 0; r < first.system.row_index.measured_count; r++) {
        const ll_row *row = &first.system.rows[r];
        compare(row->subject, row->name, solved_value(&second, row->subject, row->name),
                first.solution.values[r], relative);
    }
    solved_free(&first);
    solved_free(&second);
}

void assert_solves_chain(solved *answer, double relative)
{
    ll_system *system = &answer->system;
    const ll_solution chain = solved_exactly(system);
    for (int r = 0; r < system->row_count; r++)
        compare(system->rows[r].subject, system->rows[r].name, answer->solution.values[r],
                chain.values[r], relative);
    for (int j = 0; j < ll_occupancy_size(system); j++)
        compare("link", "occupancy", answer->solution.occupancy[j], chain.occupancy[j], relative);
}

double erlang_loss(int servers, double load)
{
    double loss = 1;
    for (int n = 1; n <= servers; n++)
        loss = load * loss / (n + load * loss);
    return loss;
}

void sketch_start(sketch *s, int seed)
{
    *s = (sketch){.random = gsl_rng_alloc(gsl_rng_mt19937)};
    gsl_rng_set(s->random, (unsigned long)seed + 1);
    s->file = open_memstream(&s->text, &s->size);
}

int sketch_pick(sketch *s, int least, int most)
{
    return least + (int)(gsl_rng_uniform(s->random) * (most - least + 1));
}

double sketch_scale(sketch *s, double least, double most)
{
    return least * pow(most / least, gsl_rng_uniform(s->random));
}

static void add_links(sketch *s, int count, const int *capacities, int stride)
{
    sketch_add(s, "links = (");
    for (int l = 0; l < count; l++, capacities += stride)
        sketch_add(s, "{ name = 'L%d'; capacity = %d; },", l, *capacities);
    sketch_add(s, ");\n");
}

void sketch_links(sketch *s, int count, const int *capacities)
{
    add_links(s, count, capacities, 1);
}

void sketch_equal_links(sketch *s, int count, int capacity)
{
    add_links(s, count, &capacity, 0);
}

void sketch_route(sketch *s, int first, int hops)
{
    sketch_add(s, "route = [");
    for (int l = first; l < first + hops; l++)
        sketch_add(s, "'L%d',", l);
    sketch_add(s, "]; ");
}

ll_system sketch_finish(sketch *s)
{
    ck_assert_int_eq(fclose(s->file), 0);
    const ll_system system = system_from_text("%s", s->text);
    free(s->text);
    gsl_rng_free(s->random);
    return system;
}

void sketch_traffic(sketch *s, double load, bool may_batch)
{
    static const char *const patterns[] = {
        "", "peakedness = 2.5;", "batch = { kind = 'geometric'; mean = 1.7; };",
        "batch = { kind = 'fixed'; mean = 3; };",
        "batch = { kind = 'list'; probabilities = [0.5, 0.0, 0.3, 0.2]; };"};
    const int pattern = sketch_pick(s, -1, may_batch ? 4 : 1);
    if (pattern < 0)
        sketch_add(s, "sources = %d; idle_load = %e; ", sketch_pick(s, 2, 8), load);
    else
        sketch_add(s, "load = %e; %s ", load, patterns[pattern]);
    if (sketch_pick(s, 0, 1))
        sketch_add(s, "max_calls = %d; ", sketch_pick(s, 1, 5));
}
