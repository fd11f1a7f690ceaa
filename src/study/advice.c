#include "src/study/advice.h"

#include "analytic/exact/exact.h"
#include "src/study/engines.h"

static const char *const way_options[] = {
    "--precision",   "--engine events", "--engine markov", "--engine splitting",
    "--engine auto", "--exact",         "`losslab solve`", "`losslab run`"};
enum { WAY_COUNT = sizeof way_options / sizeof *way_options };
_Static_assert(1 << (WAY_COUNT - 1) == LL_BY_RUN, "each way has its words");

static ll_status ask(ll_ways way, const ll_system *system, ll_error *error)
{
    for (ll_engine_choice choice = LL_ENGINE_EVENTS; choice < LL_ENGINE_AUTO; choice++)
        if (way == ll_way_of(choice))
            return ll_engine_accepts(ll_engine_of(choice), system, error);
    if (way == LL_BY_CHAIN)
        return ll_exact_count_quickly(system, &(ll_exact_report){0}, error);
    const ll_method *method = NULL;
    return way == LL_BY_FORMULA ? ll_default_method(system, &method, error) : LL_NOT_APPLICABLE;
}

ll_status ll_keep_accepting(const ll_system *system, ll_ways *ways, ll_error *error)
{
    bool has_memory = true;
    for (ll_ways way = 1; way <= LL_BY_RUN; way <<= 1) {
        ll_error refusal;
        const ll_status status = *ways & way ? ask(way, system, &refusal) : LL_OK;
        has_memory &= status != LL_NO_MEMORY;
        if (status != LL_OK)
            *ways &= ~way;
    }
    return has_memory ? LL_OK : ll_no_memory(error);
}

ll_ways ll_ways_for(const ll_system *system, ll_ways candidates)
{
    ll_error ignored;
    ll_keep_accepting(system, &candidates, &ignored);
    return candidates;
}

/* Builds "a, b or c". `left` is how many options follow this one. */
static void add_option(ll_message *list, const char *option, int left)
{
    ll_describe(list, "%s%s%s", list->text, option, left > 1 ? ", " : left ? " or " : "");
}

ll_message ll_name_ways(ll_ways ways)
{
    ll_message list = {""};
    for (int way = 0; way < WAY_COUNT; way++)
        if (ways & 1U << way)
            add_option(&list, way_options[way], __builtin_popcount(ways >> (way + 1)));
    return list;
}

ll_message ll_name_methods_for(const ll_system *system, const ll_method *tried)
{
    unsigned accepting = 0;
    ll_error refusal;
    for (int m = 0; ll_methods[m]; m++)
        if (ll_methods[m] != tried && ll_method_accepts(ll_methods[m], system, &refusal) == LL_OK)
            accepting |= 1U << m;
    ll_message list = {""};
    for (int m = 0; ll_methods[m]; m++)
        if (accepting & 1U << m)
            add_option(&list, ll_say("--method %s", ll_methods[m]->name).text,
                       __builtin_popcount(accepting >> (m + 1)));
    return list;
}

void ll_advise(ll_error *error, const char *choice)
{
    ll_describe(&error->advice, "%s%s%s", error->advice.text, *error->advice.text ? ", or " : "",
                choice);
}

void ll_advise_using(ll_error *error, const char *options)
{
    if (*options)
        ll_advise(error, ll_say("use %s", options).text);
}
