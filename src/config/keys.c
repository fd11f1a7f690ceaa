#include "src/config/keys.h"

#include "model/limits.h"
#include "src/config/limits.h"
#include "src/text/suggest.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define KEY(name_, type_, help_) .name = (name_), .type = LL_KEY_##type_, .help = (help_)
#define RANGE(least_, most_, fallback_) .least = (least_), .most = (most_), .fallback = (fallback_)
#define TRAFFIC RANGE(0, LL_LARGEST_VALUE, NAN), .is_traffic = true
#define TIME(fallback_) RANGE(LL_SMALLEST_VALUE, LL_LARGEST_VALUE, fallback_)
#define DISTRIBUTION .children = distribution_keys, .short_for = "kind"
#define ROUTE .children = hop_keys, .most = LL_MAX_LINKS, .short_for = "link", .stays_short = true

/* `file` and all after it are for empirical distributions. */
static const ll_key distribution_keys[] = {
    {KEY("kind", TEXT,
         "exponential, deterministic, uniform, gamma, hyperexponential, lognormal, "
         "weibull, pareto or empirical")},
    {KEY("cv", REAL, "standard deviation over mean"), RANGE(0, 100, NAN)},
    {KEY("file", TEXT, "empirical: a CSV file of durations, beside the scenario")},
    {KEY("column", SCALAR, "empirical: the column's name, or its number from 1")},
    {KEY("skip_zeros", SWITCH,
         "empirical: true leaves out durations of 0, such as unanswered calls"),
     .choices = WORDS("false", "true")},
    {KEY("separator", CHOICE, "empirical, what stands between cells"),
     .choices = WORDS("auto", "comma", "semicolon", "tab", "bar", "none")},
    {KEY("decimal_mark", CHOICE, "empirical, the mark before decimals"),
     .choices = WORDS("auto", "point", "comma")},
    {KEY("clock", CHOICE, "empirical, how to read 1:30"), .choices = WORDS("auto", "m:ss", "h:mm")},
    {0}};

static const ll_key link_keys[] = {
    {KEY("name", TEXT, "its name in routes and results")},
    {KEY("capacity", WHOLE, "C, in bandwidth units"), RANGE(1, LL_MAX_UNITS, NAN)},
    {KEY("limit", WHOLE, "T, the most units before compression; the capacity by default"),
     RANGE(1, LL_MAX_UNITS, NAN)},
    {KEY("count", WHOLE, "equal links in a group; a call takes one of them"),
     RANGE(1, LL_MAX_ROUTES, NAN)},
    {KEY("from", TEXT, "the node at one end, for drawings")},
    {KEY("to", TEXT, "the node at the other end")},
    {0}};

static const ll_key hop_keys[] = {
    {KEY("link", TEXT, "the link's name")},
    {KEY("bandwidth", WHOLE, "units on this link"), RANGE(1, LL_MAX_UNITS, NAN)},
    {0}};

static const ll_key retry_keys[] = {
    {KEY("bandwidth", WHOLE, "less than the attempt before"), RANGE(1, LL_MAX_UNITS, NAN)},
    {KEY("holding", REAL, "by default, bandwidth x holding stays constant"), TIME(NAN)},
    {0}};

static const ll_key threshold_keys[] = {
    {KEY("above", WHOLE, "applies when more units than this are taken"),
     RANGE(0, LL_MAX_UNITS, NAN)},
    {KEY("bandwidth", WHOLE, "no more than the mode before"), RANGE(1, LL_MAX_UNITS, NAN)},
    {KEY("holding", REAL, "by default, bandwidth x holding stays constant"), TIME(NAN)},
    {0}};

static const ll_key batch_keys[] = {
    {KEY("kind", CHOICE, "how a batch's size is drawn"),
     .choices = WORDS("fixed", "geometric", "list"), .fallback = NAN},
    {KEY("mean", REAL, "calls in a batch; whole for a fixed size"), RANGE(1, LL_MAX_BATCH, NAN)},
    {KEY("probabilities", SCALARS, "list: those of sizes 1, 2, ..."), .most = LL_MAX_BATCH},
    {KEY("blocking", CHOICE, "keep the calls that are taken, or all or none"),
     .choices = WORDS("partial", "complete")},
    {0}};

static const ll_key redial_keys[] = {
    {KEY("probability", REAL, "that a refused attempt comes back"), RANGE(0, 1, NAN)},
    {KEY("delay", REAL, "mean time until it does"), TIME(NAN)},
    {0}};

static const ll_key alternative_keys[] = {
    {KEY("route", LIST, "the links that a call holds"), ROUTE},
    {KEY("bandwidth", WHOLE, "the class's by default"), RANGE(1, LL_MAX_UNITS, NAN)},
    {KEY("reservation", WHOLE, "the class's by default"), RANGE(0, LL_MAX_UNITS, NAN)},
    {0}};

static const ll_key class_keys[] = {
    {KEY("name", TEXT, "its name in keys and results; class1, class2, ... by default")},
    {KEY("kind", CHOICE, "what compression does to a call"),
     .choices = WORDS("stream", "elastic", "adaptive")},
    {KEY("bandwidth", WHOLE, "units that a call asks for"), RANGE(1, LL_MAX_UNITS, NAN)},
    {KEY("load", REAL, "erlangs of Poisson traffic"), TRAFFIC},
    {KEY("rate", REAL, "Poisson arrivals per time unit"), TRAFFIC},
    {KEY("load_per_source", REAL, "erlangs per idle source"), TRAFFIC},
    {KEY("idle_load", REAL, "sources x erlangs per idle source"), TRAFFIC},
    {KEY("offered_load", REAL, "erlangs that would be carried with no blocking"), TRAFFIC},
    {KEY("carried_load", REAL, "measured erlangs, for `losslab size --for offered`"), TRAFFIC},
    {KEY("batch_load", REAL, "batches per time unit x holding"), TRAFFIC},
    {KEY("batch", GROUP, "calls that arrive together"), .children = batch_keys},
    {KEY("peakedness", REAL, "Z, variance over mean of Pascal traffic"),
     RANGE(0, LL_MAX_PEAKEDNESS, NAN)},
    {KEY("redial", GROUP, "refused callers who try again later"), .children = redial_keys},
    {KEY("sources", WHOLE, "N; infinite by default"), RANGE(1, LL_MAX_SOURCES, NAN),
     .choices = WORDS("infinite")},
    {KEY("holding", REAL, "mean holding time at full bandwidth, or \"measured\""), TIME(1),
     .choices = WORDS("measured")},
    {KEY("reservation", WHOLE, "t, units that this class must leave free"),
     RANGE(0, LL_MAX_UNITS, 0)},
    {KEY("max_calls", WHOLE, "the most calls of this class in progress; infinite by default"),
     RANGE(1, LL_MAX_SOURCES, NAN), .choices = WORDS("infinite")},
    {KEY("admit", TEXT, "the chance that a call which fits is taken, as an expression")},
    {KEY("retries", LIST, "reduced requests, tried in order"), .children = retry_keys,
     .most = LL_MAX_MODES - 1},
    {KEY("thresholds", LIST, "reduced requests, chosen by occupancy"), .children = threshold_keys,
     .most = LL_MAX_MODES - 1},
    {KEY("route", LIST, "the links that a call holds"), ROUTE},
    {KEY("alternatives", LIST, "further routes"), .children = alternative_keys,
     .most = LL_MAX_ROUTES - 1},
    {KEY("routing", CHOICE, "how a call chooses among the routes that fit"),
     .choices = WORDS("in-order", "random", "most-free", "least-free")},
    {KEY("group", TEXT, "classes of one group get overall rows")},
    {KEY("distribution", GROUP, "of the holding time, or an elastic call's work"), DISTRIBUTION},
    {KEY("idle_distribution", GROUP, "of a finite source's idle time"), DISTRIBUTION},
    {KEY("target", REAL, "call congestion to meet, for `losslab size`"),
     RANGE(LL_SMALLEST_VALUE, 1, NAN)},
    {0}};

static const ll_key station_keys[] = {
    {KEY("name", TEXT, "its name in steps and results")},
    {KEY("kind", CHOICE, "no queue, first come first served, or processor sharing"),
     .choices = WORDS("delay", "fcfs", "ps"), .fallback = NAN},
    {KEY("servers", WHOLE, "of an fcfs or ps station"), RANGE(1, LL_MAX_POPULATION, 1)},
    {0}};

static const ll_key branch_keys[] = {
    {KEY("to", TEXT, "a step of the chain, or \"exit\" from an open one")},
    {KEY("probability", REAL, "those of a step sum to 1"), RANGE(0, 1, 1)},
    {0}};

static const ll_key step_keys[] = {
    {KEY("name", TEXT, "results call it chain.step")},
    {KEY("station", TEXT, "where it is served")},
    {KEY("route", LIST, "the links that a loss step holds"), ROUTE},
    {KEY("bandwidth", WHOLE, "of a loss step"), RANGE(1, LL_MAX_UNITS, NAN)},
    {KEY("reservation", WHOLE, "of a loss step"), RANGE(0, LL_MAX_UNITS, 0)},
    {KEY("holding", REAL, "mean service or holding time, or \"measured\""), TIME(1),
     .choices = WORDS("measured")},
    {KEY("distribution", GROUP, "of that time"), DISTRIBUTION},
    {KEY("next", LIST, "where to go; the following step by default"), .children = branch_keys,
     .most = LL_MAX_STEPS + 1, .short_for = "to"},
    {0}};

static const ll_key chain_keys[] = {
    {KEY("name", TEXT, "its name in keys and results")},
    {KEY("population", WHOLE, "customers of a closed chain"), RANGE(1, LL_MAX_POPULATION, NAN)},
    {KEY("rate", REAL, "arrivals per time unit to an open chain"), RANGE(0, LL_LARGEST_VALUE, NAN)},
    {KEY("steps", LIST, "customers enter at the first"), .children = step_keys,
     .most = LL_MAX_STEPS},
    {0}};

static const ll_key simulation_keys[] = {
    {KEY("replications", WHOLE, "independent runs"), RANGE(1, LL_MAX_REPLICATIONS, 7)},
    {KEY("calls", WHOLE, "arrivals per replication, after the warm-up"),
     RANGE(1, LL_MAX_CALLS, 1e6)},
    {KEY("seed", SEED, "a whole number of 64 bits"), .fallback = 1},
    {KEY("confidence", REAL, "of the intervals"), RANGE(0.5, 0.999999, 0.95)},
    {KEY("warmup", REAL, "in time units; automatic by default"), RANGE(0, LL_LARGEST_VALUE, NAN)},
    {KEY("engine", CHOICE, "markov is the vector engine's other name; auto picks one"),
     .choices = WORDS("events", "markov", "splitting", "auto", "vector")},
    {KEY("streams", CHOICE, "whether the points of a sweep use the same random numbers"),
     .choices = WORDS("shared", "independent")},
    {KEY("precision", REAL, "go on until blocking has this relative half-width"),
     RANGE(1e-6, 0.999999, NAN)},
    {KEY("budget", WHOLE, "the most calls that `precision` may spend on a point"),
     RANGE(1, LL_MAX_CALLS, NAN)},
    {0}};

#define ANY_NUMBER RANGE(-LL_LARGEST_VALUE, LL_LARGEST_VALUE, NAN)
#define VARIED_KEYS                                                                                \
    {KEY("key", TEXT, "what varies, such as classes.voice.load")},                                 \
        {KEY("values", SCALARS, "its values, one by one"), .most = LL_MAX_POINTS},                 \
        {KEY("from", REAL, "its first value"), ANY_NUMBER},                                        \
        {KEY("to", REAL, "its last value"), ANY_NUMBER},                                           \
    {                                                                                              \
        KEY("step", REAL, "from one value to the next"), ANY_NUMBER                                \
    }

static const ll_key varied_keys[] = {VARIED_KEYS, {0}};

static const ll_key axis_keys[] = {
    {KEY("name", TEXT, "its column in results; its key by default")},
    {KEY("points", WHOLE, "how many values a range has"), RANGE(1, LL_MAX_POINTS, NAN)},
    {KEY("labels", SCALARS, "what its column shows at each point; its values by default"),
     .most = LL_MAX_POINTS},
    VARIED_KEYS,
    {KEY("vary", LIST, "several keys that move together"), .children = varied_keys,
     .most = LL_MAX_CLASSES},
    {0}};

static const ll_key series_keys[] = {
    {KEY("axis", TEXT, "an axis of the sweep")},
    {KEY("values", SCALARS, "those to draw; all by default"), .most = LL_MOST_SERIES},
    {KEY("labels", SCALARS, "what the legend calls them"), .most = LL_MOST_SERIES},
    {0}};

static const ll_key figure_keys[] = {
    {KEY("name", TEXT, "of its files")},
    {KEY("title", TEXT, "above the plot; may be empty")},
    {KEY("subject", SCALARS, "those to draw together; by default a figure for each"),
     .most = LL_MOST_FIGURES},
    {KEY("measure", TEXT, "as in results, or mrae or occupancy; call_congestion by default")},
    {KEY("of", TEXT, "the measure whose MRAE is drawn")},
    {KEY("x", TEXT, "an axis of the sweep, or \"subject\"; the first axis by default")},
    {KEY("series", LIST, "axes that share a figure; all by default"), .children = series_keys,
     .most = LL_MAX_AXES, .short_for = "axis"},
    {KEY("show", SCALARS, "some of the three answers; all by default"), .most = 3,
     .choices = WORDS("simulated", "analytic", "exact")},
    {KEY("scale", CHOICE, "of the y axis"), .choices = WORDS("auto", "linear", "log")},
    {KEY("x_range", SCALARS, "the x axis's two ends; either may be \"auto\""), .most = 2},
    {KEY("y_range", SCALARS, "the y axis's two ends; either may be \"auto\""), .most = 2},
    {KEY("x_label", TEXT, "in place of the axis's name and unit")},
    {KEY("y_label", TEXT, "in place of the measure's name and unit")},
    {0}};

static const ll_key parameter_keys[] = {
    {KEY("NAME", REAL, "a number that admit rules use by this name"), ANY_NUMBER,
     .is_any_name = true},
    {0}};

static const ll_key scenario_keys[] = {
    {KEY("title", TEXT, "heads tables and figures")},
    {KEY("link", GROUP, "the only link"), .children = link_keys},
    {KEY("links", LIST, "a network's links"), .children = link_keys, .most = LL_MAX_LINKS},
    {KEY("classes", LIST, "the traffic"), .children = class_keys, .most = LL_MAX_CLASSES},
    {KEY("stations", LIST, "queues and delays"), .children = station_keys, .most = LL_MAX_STATIONS},
    {KEY("chains", LIST, "customers that visit stations and links"), .children = chain_keys,
     .most = LL_MAX_CHAINS},
    {KEY("spectrum", CHOICE, "calls take adjacent slots, found in this way"),
     .choices = WORDS("none", "first-fit", "best-fit", "random-fit")},
    {KEY("load_factor", REAL, "multiplies all traffic"), RANGE(0, LL_LARGEST_VALUE, 1)},
    {KEY("max_routes", WHOLE, "each class uses only this many of its routes; all by default"),
     RANGE(1, LL_MAX_ROUTES, NAN)},
    {KEY("parameters", GROUP, "named numbers for admit rules"), .children = parameter_keys},
    {KEY("simulation", GROUP, "how to simulate"), .children = simulation_keys},
    {KEY("sweep", LIST, "axes, which are crossed"), .children = axis_keys, .most = LL_MAX_AXES},
    {KEY("figures", LIST, "what --out draws, in place of the usual figures"),
     .children = figure_keys, .most = LL_MOST_FIGURES},
    {0}};

const ll_key ll_scenario_key = {KEY("scenario", GROUP, "a whole file"), .children = scenario_keys};

const ll_key *ll_find_key(const ll_key *parent, const char *name)
{
    /* Large scenarios spend their reading time here; two letters rule out most keys. */
    const int first = *name | ('a' - 'A'), second = (*name ? name[1] : 0) | ('a' - 'A');
    const ll_key *key = parent->children;
    if (!key || key->is_any_name)
        return key;
    for (; key->name; key++)
        if (*key->name == first && (key->name[1] | ('a' - 'A')) == second &&
            strcasecmp(key->name, name) == 0)
            return key;
    return NULL;
}

const ll_key *ll_report_unknown_key(const ll_key *parent, const char *name, ll_origin origin,
                                    ll_diagnostics *diagnostics)
{
    const bool is_top = parent == &ll_scenario_key;
    for (const ll_key *home = scenario_keys; is_top && home->name; home++) {
        if (ll_find_key(home, name) && !home->children->is_any_name) {
            ll_report_error(diagnostics, origin,
                            "unknown key '%s' at the top level; it belongs "
                            "inside '%s'",
                            name, home->name);
            return NULL;
        }
    }
    ll_suggestion suggestion = {.word = name};
    for (const ll_key *key = parent->children; key->name && !diagnostics->overflowed; key++)
        ll_offer(&suggestion, key->name);
    ll_report_error(diagnostics, origin, "unknown key '%.80s'%s%s; %s", name, is_top ? "" : " in ",
                    is_top ? "" : parent->name, ll_advice(&suggestion).text);
    return suggestion.nearest ? ll_find_key(parent, suggestion.nearest) : NULL;
}

int ll_word_place(const ll_key *key, const char *word)
{
    for (int i = 0; key->choices && key->choices[i]; i++)
        if (strcasecmp(key->choices[i], word) == 0)
            return i;
    return -1;
}
