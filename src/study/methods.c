#include "src/study/methods.h"

#include "src/text/suggest.h"

#include <assert.h>
#include <string.h>
#include <strings.h>

static ll_status find_method(const char *name, const ll_method **found, ll_error *error)
{
    ll_suggestion suggestion = {.word = name};
    for (const ll_method *const *method = ll_methods; *method; method++) {
        *found = *method;
        if (strcasecmp((*method)->name, name) == 0)
            return LL_OK;
        ll_offer(&suggestion, (*method)->name);
    }
    return ll_fail_advising(
        error, LL_BAD_INPUT, ll_say("unknown method '%.80s'", name),
        ll_say("%s", strcasecmp(name, "exact") ? ll_advice(&suggestion).text : "write --exact"));
}

static void add_once(ll_method_list *methods, const ll_method *method)
{
    for (int m = 0; m < methods->count; m++)
        if (methods->listed[m] == method)
            return;
    assert(methods->count < LL_MOST_METHODS);
    methods->listed[methods->count++] = method;
}

ll_status ll_read_methods(const char *names, ll_method_list *methods, ll_error *error)
{
    *methods = (ll_method_list){0};
    do {
        names += strspn(names, " ");
        const size_t length = strcspn(names, ",");
        size_t trimmed = length;
        while (trimmed > 0 && names[trimmed - 1] == ' ')
            trimmed--;
        const ll_method *method = NULL;
        LL_TRY(find_method(ll_say("%.*s", (int)trimmed, names).text, &method, error));
        add_once(methods, method);
        names += length;
    } while (*names++ == ',');
    return LL_OK;
}
