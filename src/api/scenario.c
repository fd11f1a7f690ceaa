/* Building a scenario. */
#include "src/api/api.h"

#include "src/text/decode.h"
#include "src/text/number.h"
#include "src/text/suggest.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

losslab_scenario *losslab_scenario_new(void)
{
    return calloc(1, sizeof(losslab_scenario));
}

static void drop_contents(losslab_scenario *scenario)
{
    while (scenario->set_count)
        free((char *)scenario->sets[--scenario->set_count].key);
    ll_buffer_free(&scenario->bytes);
    free(scenario->path);
}

void losslab_scenario_free(losslab_scenario *scenario)
{
    if (!scenario)
        return;
    drop_contents(scenario);
    losslab_add_approximation(scenario, NULL, NULL, NULL);
    ll_buffer_free(&scenario->messages);
    free(scenario->sets);
    free(scenario);
}

/* Takes over the bytes. `path` may be NULL. */
static ll_status start_over(losslab_scenario *scenario, const char *path, ll_buffer *bytes)
{
    char *copy = path ? strdup(path) : NULL;
    if (bytes->failed || (path && !copy)) {
        free(copy);
        return LL_NO_MEMORY;
    }
    drop_contents(scenario);
    scenario->path = copy;
    scenario->bytes = *bytes;
    *bytes = (ll_buffer){0};
    return LL_OK;
}

losslab_status losslab_load_file(losslab_scenario *scenario, const char *path)
{
    ll_begin_call(scenario);
    ll_buffer bytes = {0};
    ll_error error = {0};
    ll_status status = ll_read_file(path, &bytes, &error);
    if (status == LL_OK)
        status = start_over(scenario, path, &bytes);
    ll_buffer_free(&bytes);
    ll_describe(&error.cause, "%s: %s", path, error.cause.text);
    return ll_end_call(scenario, status == LL_TOO_LARGE ? LL_BAD_INPUT : status, &error);
}

losslab_status losslab_load_text(losslab_scenario *scenario, const char *text)
{
    ll_begin_call(scenario);
    ll_buffer bytes = {0};
    ll_buffer_add(&bytes, text, strlen(text));
    const ll_status status = start_over(scenario, NULL, &bytes);
    ll_buffer_free(&bytes);
    return ll_end_call(scenario, status, &(ll_error){0});
}

/* Later keys may lead through an entry or a name that an earlier value made. */
static bool may_be_needed(const ll_override *set)
{
    const char *last = strrchr(set->key, '.');
    return (set->value[0] && strchr("{([", set->value[0])) || (last && !strcasecmp(last, ".name"));
}

/* Also keeps a loop that sets one key again and again from piling up values. */
static void forget(losslab_scenario *scenario, const char *key, bool keeps_needed)
{
    int kept = 0;
    for (int i = 0; i < scenario->set_count; i++) {
        const ll_override set = scenario->sets[i];
        if (strcmp(set.key, key) != 0 || (keeps_needed && may_be_needed(&set)))
            scenario->sets[kept++] = set;
        else
            free((char *)set.key);
    }
    scenario->set_count = kept;
}

static ll_status add_set(losslab_scenario *scenario, const char *key, const char *value)
{
    if (scenario->set_count == scenario->set_room) {
        const int room = 2 * scenario->set_room + 8;
        ll_override *sets = realloc(scenario->sets, (size_t)room * sizeof *sets);
        if (!sets)
            return LL_NO_MEMORY;
        scenario->sets = sets;
        scenario->set_room = room;
    }
    ll_buffer texts = {0};
    ll_buffer_printf(&texts, "%s%c%s%ckey %s", key, '\0', value, '\0', key);
    if (texts.failed)
        return LL_NO_MEMORY;
    forget(scenario, key, true);
    const char *copied_value = texts.bytes + strlen(key) + 1;
    scenario->sets[scenario->set_count++] =
        (ll_override){texts.bytes, copied_value, copied_value + strlen(value) + 1};
    return LL_OK;
}

losslab_status losslab_set(losslab_scenario *scenario, const char *key, const char *value)
{
    ll_begin_call(scenario);
    if (!value)
        forget(scenario, key, false);
    return ll_end_call(scenario, value ? add_set(scenario, key, value) : LL_OK, &(ll_error){0});
}

losslab_status losslab_set_number(losslab_scenario *scenario, const char *key, double value)
{
    const locale_t callers = ll_enter_c_locale();
    if (!callers)
        return ll_end_call(scenario, LL_NO_MEMORY, NULL);
    const ll_number_text number = ll_format_number(value);
    ll_leave_c_locale(callers);
    return losslab_set(scenario, key, isnan(value) ? "NaN" : number.text);
}

losslab_status losslab_use_method(losslab_scenario *scenario, const char *name)
{
    ll_begin_call(scenario);
    const ll_method *const *method = ll_methods;
    ll_suggestion suggestion = {.word = name};
    for (; name && *method && strcmp((*method)->name, name) != 0; method++)
        ll_offer(&suggestion, (*method)->name);
    if (name && !*method) {
        ll_error error;
        error = (ll_error){ll_say("unknown method '%.80s'", name), ll_advice(&suggestion)};
        return ll_end_call(scenario, LL_BAD_INPUT, &error);
    }
    scenario->study.method = name ? *method : NULL;
    return LOSSLAB_OK;
}

losslab_status losslab_use_exact_chain(losslab_scenario *scenario, int wanted)
{
    ll_begin_call(scenario);
    scenario->study.exact = wanted ? LL_EXACT_OR_REFUSE : LL_EXACT_NO;
    return LOSSLAB_OK;
}

losslab_status losslab_use_threads(losslab_scenario *scenario, int threads)
{
    ll_begin_call(scenario);
    if (threads < 0 || threads > LL_MAX_THREADS) {
        ll_error error;
        error = (ll_error){ll_say("%d threads is out of range", threads),
                           ll_say("ask for 1 to %d, or 0 for all processors", LL_MAX_THREADS)};
        return ll_end_call(scenario, LL_BAD_INPUT, &error);
    }
    scenario->study.threads = threads;
    return LOSSLAB_OK;
}
