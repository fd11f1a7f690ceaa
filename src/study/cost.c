#include "src/study/cost.h"

#include "sim/warmup.h"
#include "src/study/engines.h"
#include "src/study/rounds.h"
#include "src/text/number.h"

#include <assert.h>
#include <math.h>

static const double year_seconds = 365.25 * 24 * 3600;
static const double long_warmup_seconds = 3;

double ll_warmup_of(const ll_system *system, const ll_settings *settings)
{
    return isnan(settings->warmup) ? ll_automatic_warmup(system) : settings->warmup;
}

void ll_add_cost(ll_cost *cost, const ll_system *system, const ll_settings *settings, double warmup)
{
    const bool picks_vector = settings->engine == LL_ENGINE_AUTO && ll_suits_vector(system);
    const ll_engine *engine = ll_engine_of(picks_vector ? LL_ENGINE_VECTOR : settings->engine);
    assert(engine->calls_per_second > 0 && engine->default_budget > 0);
    const ll_round round = ll_first_round(settings);
    const double warmup_calls = engine->warmup_calls(system, warmup) * round.replications;
    const double calls = warmup_calls + (double)round.calls * round.replications;
    cost->replications += round.replications;
    cost->calls += calls;
    cost->seconds += calls / engine->calls_per_second;
    cost->warmup_calls += warmup_calls;
    cost->warmup_seconds += warmup_calls / engine->calls_per_second;
}

/* A replication runs on one core, so further workers would stand idle. */
static double cores_at_work(const ll_cost *cost, int workers)
{
    return fmax(1, fmin(workers, cost->replications));
}

bool ll_is_endless(const ll_cost *cost, int workers)
{
    return cost->seconds / cores_at_work(cost, workers) > year_seconds;
}

bool ll_is_warmup_endless(const ll_cost *cost, int workers)
{
    return cost->warmup_seconds / cores_at_work(cost, workers) > year_seconds;
}

ll_message ll_say_duration(const ll_cost *cost, int workers)
{
    const double seconds = cost->seconds / cores_at_work(cost, workers);
    return seconds > year_seconds ? ll_say("%.2g years", seconds / year_seconds)
                                  : ll_say("%s", ll_format_seconds(seconds).text);
}

void ll_announce_warmup(const ll_cost *cost, const ll_observer *observer)
{
    if (cost->warmup_seconds < long_warmup_seconds || cost->warmup_calls < cost->calls / 2)
        return;
    const ll_message notice =
        ll_say("warning: the warm-up takes about %.2g calls, roughly %s of one core, because it "
               "must outlast the slowest holding time; simulation.warmup sets a shorter one, at "
               "the price of bias",
               cost->warmup_calls, ll_format_seconds(cost->warmup_seconds).text);
    ll_observer_notice(observer, notice.text);
}
