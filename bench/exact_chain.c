/* exact_chain SCENARIO MATRIX: prints the CPU seconds that solving the exact chain takes, and
 * writes the chain for another solver. The file has, in this machine's byte order: the states and
 * the transitions (int), first[] and source[] (int), then each transition's rate, the solver's
 * first guess and its answer (double). */
#include "analytic/exact/lay_out.h"
#include "analytic/exact/sheets.h"
#include "analytic/linear/stationary.h"
#include "bench/first_point.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double seconds_since(clock_t start)
{
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static void write_matrix(FILE *file, const ll_generator *generator)
{
    const int transitions = generator->first[generator->size];
    fwrite((int[]){generator->size, transitions}, sizeof(int), 2, file);
    fwrite(generator->first, sizeof(int), generator->size + 1, file);
    fwrite(generator->source, sizeof(int), transitions, file);
    for (int t = 0; t < transitions; t++)
        fwrite(&(double){ll_rate_of(generator, t)}, sizeof(double), 1, file);
}

static ll_status time_chain(ll_system *system, FILE *file, ll_error *error)
{
    ll_layout layout;
    ll_census census;
    ll_exact_chain chain;
    ll_stationary outcome;
    LL_TRY(ll_lay_out(&layout, system, NULL, &system->arena, error));
    LL_TRY(ll_take_census(&census, &layout, 1, LL_MOST_STATES, error));
    LL_TRY(ll_build_chain(&chain, &layout, &census, NULL, &system->arena, error));
    write_matrix(file, &chain.generator);
    fwrite(chain.probability, sizeof(double), chain.generator.size, file);
    const clock_t start = clock();
    if (!ll_label_sheets(&chain, &layout, &system->arena))
        return ll_no_memory(error);
    LL_TRY(ll_find_stationary(&chain.generator, chain.probability,
                              (ll_budget){.bytes = LL_EXACT_MEMORY}, &outcome, error));
    printf("%g\n", seconds_since(start));
    fwrite(chain.probability, sizeof(double), chain.generator.size, file);
    return LL_OK;
}

int main(int argc, char **argv)
{
    FILE *file = argc == 3 ? fopen(argv[2], "wb") : NULL;
    if (!file) {
        fputs("usage: exact_chain SCENARIO MATRIX\n", stderr);
        return EXIT_FAILURE;
    }
    ll_system system = {0};
    ll_error error = {.cause = {"the matrix could not be written"}};
    const bool is_timed = read_first_point(&system, argv[1], &error) == LL_OK &&
                          time_chain(&system, file, &error) == LL_OK;
    ll_system_free(&system);
    if (fclose(file) == 0 && is_timed)
        return EXIT_SUCCESS;
    fprintf(stderr, "%s\n", ll_error_text(&error).text);
    return EXIT_FAILURE;
}
