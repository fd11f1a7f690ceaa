#include "tests/fuzz/fuzz.h"

#include "model/limits.h"
#include "model/rule.h"
#include "src/text/unicode.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usual_data[] = "id,seconds\n1,0.5\n2,3\n";
static const void *data_file = usual_data;
static size_t data_file_size = sizeof usual_data - 1;

void set_data_file(const uint8_t *data, size_t size)
{
    data_file = data;
    data_file_size = size;
}

static const void *second_file;
static size_t second_file_size;

void set_second_file(const uint8_t *data, size_t size)
{
    second_file = data;
    second_file_size = size;
}

/* The linker's --wrap puts this in place of ll_read_file(). */
ll_status read_data_file(const char *path, ll_buffer *bytes,
                         ll_error *error) __asm__("__wrap_ll_read_file");
ll_status read_data_file(const char *path, ll_buffer *bytes, ll_error *error)
{
    if (second_file && strcmp(path, SECOND_FILE) == 0)
        ll_buffer_add(bytes, second_file, second_file_size);
    else
        ll_buffer_add(bytes, data_file, data_file_size);
    return bytes->failed ? ll_no_memory(error) : LL_OK;
}

void insist(bool holds, const char *claim)
{
    if (holds)
        return;
    fprintf(stderr, "does not hold: %s\n", claim);
    abort();
}

static void check_route(const ll_system *system, const ll_route *route)
{
    INSIST(route->hop_count >= 1 && route->reservation >= 0);
    for (const ll_hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        INSIST(hop->link >= 0 && hop->link < system->link_count && hop->bandwidth >= 1);
        for (const ll_hop *earlier = route->hops; earlier < hop; earlier++)
            INSIST(earlier->link != hop->link);
    }
}

static void check_distribution(const ll_distribution *distribution)
{
    INSIST(distribution->cv >= 0 && isfinite(distribution->cv));
    INSIST((distribution->kind == LL_EMPIRICAL) == (distribution->sample_count > 0));
    double sum = 0;
    for (size_t i = 0; i < distribution->sample_count; i++) {
        INSIST(distribution->samples[i] >= (i ? distribution->samples[i - 1] : 0));
        sum += distribution->samples[i];
    }
    INSIST(fabs(sum - (double)distribution->sample_count) <= 1e-9 * sum);
}

static void check_arrivals(const ll_class *class)
{
    const ll_batch *batch = &class->batch;
    const bool is_pascal = class->peakedness > 1, is_finite = class->sources != LL_POISSON;
    INSIST(class->peakedness == 0 || class->peakedness >= 1);
    INSIST(is_pascal + is_finite + (batch->kind != LL_NO_BATCH || class->redial.probability > 0) <=
           1);
    INSIST(class->redial.probability == 0 ||
           (class->redial.probability <= 1 && class->redial.delay > 0));
    INSIST(batch->kind == LL_NO_BATCH || batch->mean > 1);
    double sum = 0;
    for (int size = 1; size <= batch->largest; size++)
        sum += batch->probabilities[size - 1];
    INSIST(batch->kind == LL_LISTED_BATCH ? fabs(sum - 1) < 1e-9 : sum == 0);
}

static void check_class(const ll_system *system, const ll_class *class)
{
    INSIST(class->name[0] && ll_is_utf8(class->name));
    INSIST(class->rate >= 0 && isfinite(class->rate) && class->sources >= 0);
    INSIST(class->mode_count >= 1 && class->mode_count <= LL_MAX_MODES);
    INSIST(ll_is_one_link(system) || (class->kind == LL_STREAM && class->mode_count == 1));
    for (int m = 0; m < class->mode_count; m++) {
        const ll_mode *mode = &class->modes[m];
        INSIST(mode->holding > 0 && isfinite(mode->holding) && mode->bandwidth >= 1);
        INSIST(!m || mode->bandwidth <= mode[-1].bandwidth);
    }
    check_arrivals(class);
    for (int r = 0; r <= class->alternative_count; r++)
        check_route(system, ll_class_route(class, r));
    INSIST(class->alternative_count || class->routing == LL_IN_ORDER);
    INSIST(!(class->alternative_count || system->spectrum) ||
           (class->kind == LL_STREAM && class->mode_count == 1));
    check_distribution(&class->distribution);
    check_distribution(&class->idle_distribution);
}

static void check_step(const ll_system *system, const ll_step *step)
{
    const ll_customer_chain *chain = &system->chains[step->chain];
    INSIST(step->holding > 0 && step->visits > 0 && isfinite(step->visits));
    INSIST(step->station >= LL_LOSS_STEP && step->station < system->station_count);
    if (step->station == LL_LOSS_STEP)
        check_route(system, &step->route);
    check_distribution(&step->distribution);
    double sum = 0;
    for (const ll_branch *branch = step->next; branch < step->next + step->next_count; branch++) {
        const int place = branch->to - chain->first_step;
        INSIST(branch->to == LL_EXIT ? chain->population == LL_OPEN_CHAIN
                                     : place >= 0 && place < chain->step_count);
        sum += branch->probability;
    }
    INSIST(fabs(sum - 1) < 1e-12);
}

/* The promises of model/system.h. */
static void check_system(const ll_system *system)
{
    INSIST(system->class_count + system->chain_count > 0);
    for (const ll_link *link = system->links; link < system->links + system->link_count; link++) {
        INSIST(link->capacity >= 1 && link->limit >= link->capacity && link->limit <= LL_MAX_UNITS);
        INSIST(link->limit == link->capacity || ll_is_one_link(system));
    }
    for (int k = 0; k < system->class_count; k++)
        check_class(system, &system->classes[k]);
    for (int s = 0; s < system->step_count; s++)
        check_step(system, &system->steps[s]);
    INSIST(!system->spectrum || !system->chain_count);
    ll_rules *rules = NULL;
    ll_error error;
    INSIST(ll_rules_open(system, &rules, &error) == LL_OK);
    ll_rules_close(rules);
}

static void check_point(const ll_scenario *scenario, int point)
{
    ll_system system;
    ll_settings settings;
    ll_error error;
    INSIST(ll_scenario_point(scenario, point, &system, &settings, &error) == LL_OK);
    INSIST(settings.replications >= 1 && settings.calls >= 1);
    check_system(&system);
    ll_system_free(&system);

    ll_buffer saved = {0}, meaning = {0};
    ll_scenario_write_point(scenario, point, &saved);
    ll_buffer_printf(&meaning, "title %s\n", scenario->title);
    describe_point(scenario, point, &meaning);
    reading again = read_bytes(saved.bytes, saved.size, NULL);
    insist(again.status == LL_OK, again.messages.bytes);
    INSIST(strcmp(again.meaning.bytes, meaning.bytes) == 0);
    reading_free(&again);
    ll_buffer_free(&saved);
    ll_buffer_free(&meaning);
}

void try_scenario(const char *bytes, size_t size, char *sets)
{
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    ll_error error;
    const ll_status status = read_with_sets("fuzz.cfg", bytes, size, sets, &scenario, &diagnostics);
    INSIST(status == ll_first_error(&diagnostics, &error));
    if (status == LL_OK)
        check_point(&scenario, scenario.sweep.point_count - 1);
    ll_scenario_free(&scenario);
    ll_diagnostics_free(&diagnostics);
}
