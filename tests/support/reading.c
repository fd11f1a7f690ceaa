#include "tests/support/reading.h"

#include "model/fields.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SETS = 80 };

static void describe_route(const ll_route *route, ll_buffer *text)
{
    ll_buffer_printf(text, " reservation %d", route->reservation);
    for (int h = 0; h < route->hop_count; h++)
        ll_buffer_printf(text, " hop %d:%d", route->hops[h].link, route->hops[h].bandwidth);
}

static void describe_distribution(const ll_distribution *distribution, ll_buffer *text)
{
    ll_buffer_printf(text, " %s cv %.17g", ll_distribution_table[distribution->kind].name,
                     distribution->cv);
    for (size_t i = 0; i < distribution->sample_count; i++)
        ll_buffer_printf(text, " %.17g", distribution->samples[i]);
}

static void describe_class(const ll_class *class, ll_buffer *text)
{
    ll_buffer_printf(text, "\nclass %s kind %d sources %d rate %.17g policy %d target %.17g",
                     class->name, class->kind, class->sources, class->rate, class->policy,
                     class->target);
    for (const ll_mode *mode = class->modes; mode < class->modes + class->mode_count; mode++)
        ll_buffer_printf(text, " mode %d,%.17g,%d", mode->bandwidth, mode->holding, mode->above);
    describe_route(&class->route, text);
    describe_distribution(&class->distribution, text);
    describe_distribution(&class->idle_distribution, text);
}

static void describe_step(const ll_step *step, ll_buffer *text)
{
    ll_buffer_printf(text, "\nstep %s station %d holding %.17g visits %.17g", step->name,
                     step->station, step->holding, step->visits);
    for (int b = 0; b < step->next_count; b++)
        ll_buffer_printf(text, " next %d:%.17g", step->next[b].to, step->next[b].probability);
    describe_route(&step->route, text);
    describe_distribution(&step->distribution, text);
}

/* Every field that is set and that the lines above leave out, as " key=value". */
// NOLINTNEXTLINE(misc-no-recursion): as deep as the structures nest
static void describe_rest(const ll_shape *shape, const void *owner, bool wants_all, ll_buffer *text)
{
    for (const ll_member *member = shape->members; member->key; member++) {
        const bool is_wanted = wants_all || member->role != LL_ROLE_CLASSIC;
        if (ll_member_number(member, owner) == 0 || (!is_wanted && !member->shape))
            continue;
        for (size_t i = 0; i < ll_member_count(member, owner); i++) {
            if (is_wanted)
                ll_buffer_printf(text, " %s=", member->key);
            if (member->shape)
                describe_rest(member->shape, ll_member_entry(member, owner, i), is_wanted, text);
            else if (member->type == LL_MEMBER_TEXT)
                ll_buffer_printf(text, "%s", (const char *)ll_member_entry(member, owner, i));
            else if (member->type == LL_MEMBER_REALS)
                ll_buffer_printf(text, "%.17g", *(const double *)ll_member_entry(member, owner, i));
            else
                ll_buffer_printf(text, "%.17g", ll_member_number(member, owner));
        }
    }
    if (shape == &ll_class_shape)
        ll_buffer_printf(text, ";");
}

void describe_point(const ll_scenario *scenario, int point, ll_buffer *text)
{
    ll_system system;
    ll_settings settings;
    ll_error error;
    if (ll_scenario_point(scenario, point, &system, &settings, &error) != LL_OK)
        abort(); /* a scenario that was accepted has only good points */
    ll_buffer_printf(text,
                     "replications %d calls %lld seed %llu confidence %.17g warmup %.17g "
                     "precision %.17g budget %.17g engine %d",
                     settings.replications, (long long)settings.calls,
                     (unsigned long long)settings.seed, settings.confidence, settings.warmup,
                     settings.precision, settings.budget, settings.engine);
    for (int l = 0; l < system.link_count; l++)
        ll_buffer_printf(text, "\nlink %s capacity %d limit %d", system.links[l].name,
                         system.links[l].capacity, system.links[l].limit);
    for (int k = 0; k < system.class_count; k++)
        describe_class(&system.classes[k], text);
    for (int s = 0; s < system.station_count; s++)
        ll_buffer_printf(text, "\nstation %s kind %d servers %d", system.stations[s].name,
                         system.stations[s].kind, system.stations[s].servers);
    for (int c = 0; c < system.chain_count; c++)
        ll_buffer_printf(text, "\nchain %s population %d rate %.17g", system.chains[c].name,
                         system.chains[c].population, system.chains[c].rate);
    for (int s = 0; s < system.step_count; s++)
        describe_step(&system.steps[s], text);
    ll_buffer_printf(text, "\nown streams %d", settings.has_own_streams);
    describe_rest(&ll_system_shape, &system, false, text);
    ll_buffer_printf(text, "\n");
    ll_system_free(&system);
}

ll_status read_with_sets(const char *path, const char *bytes, size_t size, char *sets,
                         ll_scenario *scenario, ll_diagnostics *diagnostics)
{
    ll_override overrides[MOST_SETS];
    int count = 0;
    for (char *line = NULL; count < MOST_SETS && (line = strsep(&sets, "\n"));) {
        const char *key = strsep(&line, "=");
        if (line)
            overrides[count++] = (ll_override){key, line, "--set"};
    }
    return ll_scenario_parse(path, bytes, size, overrides, count, scenario, diagnostics);
}

void list_messages(const ll_diagnostics *diagnostics, ll_buffer *text)
{
    for (int i = 0; i < diagnostics->count; i++)
        ll_buffer_printf(text, "%s\n", diagnostics->listed[i].text);
}

reading read_bytes(const char *bytes, size_t size, const char *sets)
{
    reading self = {0};
    ll_scenario scenario;
    ll_diagnostics diagnostics = {0};
    char *lines = strdup(sets ? sets : "");
    self.status = read_with_sets("test.cfg", bytes, size, lines, &scenario, &diagnostics);
    ll_buffer_add(&self.messages, "", 0);
    ll_buffer_add(&self.meaning, "", 0);
    list_messages(&diagnostics, &self.messages);
    if (self.status == LL_OK)
        ll_buffer_printf(&self.meaning, "title %s\n", scenario.title);
    for (int point = 0; self.status == LL_OK && point < scenario.sweep.point_count; point++) {
        for (int a = 0; a < scenario.sweep.axis_count; a++)
            ll_buffer_printf(&self.meaning, "%s=%s ", scenario.sweep.axes[a].name,
                             ll_axis_label(&scenario.sweep.axes[a], point)->text);
        describe_point(&scenario, point, &self.meaning);
    }
    free(lines);
    ll_scenario_free(&scenario);
    ll_diagnostics_free(&diagnostics);
    return self;
}

void reading_free(reading *self)
{
    ll_buffer_free(&self->messages);
    ll_buffer_free(&self->meaning);
}
