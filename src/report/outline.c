#include "src/report/outline.h"

#include "model/redials.h"
#include "src/report/report.h"
#include "src/study/cost.h"
#include "src/study/request.h"
#include "src/study/rounds.h"
#include "src/text/number.h"

#include <math.h>

static void add_count(ll_buffer *lines, double count, const char *one, const char *many)
{
    if (count > 0)
        ll_buffer_printf(lines, ", %s %s", ll_format_count(count).text, count == 1 ? one : many);
}

static void describe_size(const ll_system *system, ll_buffer *lines)
{
    double units = 0;
    for (int l = 0; l < system->link_count; l++)
        units += system->links[l].capacity;
    ll_buffer_printf(lines, "Size: %s link%s", ll_format_count(system->link_count).text,
                     system->link_count == 1 ? "" : "s");
    add_count(lines, units, "unit", "units");
    if (ll_compresses(system))
        ll_buffer_printf(lines, " (limit %s)", ll_format_count(system->links[0].limit).text);
    add_count(lines, system->class_count, "class", "classes");
    add_count(lines, system->station_count, "station", "stations");
    add_count(lines, system->chain_count, "chain", "chains");
    ll_buffer_printf(lines, "\n");
}

static void describe_simulation(const ll_system *system, const ll_settings *settings,
                                ll_buffer *lines)
{
    const ll_round round = ll_first_round(settings);
    const double warmup = ll_warmup_of(system, settings);
    ll_buffer_printf(
        lines, "Simulation: %s%s replication%s of %s calls, each after about %s to warm up",
        isnan(settings->precision) ? "" : "at least ", ll_format_count(round.replications).text,
        round.replications == 1 ? "" : "s", ll_format_count((double)round.calls).text,
        ll_format_count(ll_engine_of(settings->engine)->warmup_calls(system, warmup)).text);
    ll_cost cost = {0};
    ll_add_cost(&cost, system, settings, warmup);
    if (ll_is_endless(&cost, ll_available_threads()))
        ll_buffer_printf(lines, "; that would take about %s, so `losslab run` refuses it",
                         ll_say_duration(&cost, ll_available_threads()).text);
    ll_buffer_printf(lines, "\n");
}

static ll_status describe_answers(const ll_system *system, const ll_settings *settings,
                                  ll_buffer *lines, ll_error *error)
{
    const ll_method *method = NULL;
    const ll_status formula = ll_default_method(system, &method, error);
    ll_buffer_printf(lines, "Formula: %s%s\n", formula == LL_OK ? method->name : "none: ",
                     formula == LL_OK ? "" : ll_error_text(error).text);
    ll_exact_report chain;
    const ll_status exact = ll_exact_count(system, &chain, error);
    if (exact == LL_OK)
        ll_buffer_printf(lines, "Exact chain: %s%s state%s\n", chain.is_bound ? "at least " : "",
                         ll_format_count(chain.states).text, chain.states == 1 ? "" : "s");
    else
        ll_buffer_printf(lines, "Exact chain: none: %s\n", ll_error_text(error).text);
    const ll_status simulation = ll_engine_accepts(ll_engine_of(settings->engine), system, error);
    if (simulation == LL_OK)
        describe_simulation(system, settings, lines);
    else
        ll_buffer_printf(lines, "Simulation: none: %s\n", ll_error_text(error).text);
    const bool has_memory =
        formula != LL_NO_MEMORY && exact != LL_NO_MEMORY && simulation != LL_NO_MEMORY;
    return has_memory && !lines->failed ? LL_OK : ll_no_memory(error);
}

static ll_status check_steady_states(const ll_scenario *scenario, ll_error *error)
{
    for (int point = 0; point < scenario->sweep.point_count; point++) {
        ll_system system;
        ll_settings settings;
        ll_status status = ll_scenario_point(scenario, point, &system, &settings, error);
        if (status == LL_OK)
            status = ll_check_redials(&system, error);
        ll_system_free(&system);
        if (status != LL_OK) {
            ll_add_point_to_cause(scenario, point, error);
            return status;
        }
    }
    return LL_OK;
}

ll_status ll_outline_scenario(const ll_scenario *scenario, ll_buffer *lines, ll_error *error)
{
    const ll_sweep *sweep = &scenario->sweep;
    LL_TRY(check_steady_states(scenario, error));
    ll_buffer_printf(lines, "%s: valid\n", scenario->name);
    if (*scenario->title)
        ll_buffer_printf(lines, "Title: %s\n", scenario->title);
    LL_TRY(ll_describe_models(scenario, lines, error));
    if (sweep->axis_count)
        ll_buffer_printf(lines, "Sweep: %s points", ll_format_count(sweep->point_count).text);
    for (int a = 0; a < sweep->axis_count; a++)
        ll_buffer_printf(lines, "%s%d of %s%s", a ? " x " : " (", sweep->axes[a].count,
                         sweep->axes[a].name,
                         a + 1 < sweep->axis_count ? "" : "); what follows is the first\n");
    ll_system system;
    ll_settings settings;
    ll_status status = ll_scenario_point(scenario, 0, &system, &settings, error);
    if (status == LL_OK) {
        describe_size(&system, lines);
        ll_describe_features(&system, lines);
        status = describe_answers(&system, &settings, lines, error);
    }
    ll_system_free(&system);
    return status;
}
