#include "src/options/study_options.h"

#include <string.h>

ll_study ll_study_of(const ll_options *options)
{
    const bool simulates = options->command == LL_RUN;
    const ll_exact_wish exact = simulates ? LL_EXACT_IF_IT_FITS : LL_EXACT_OR_REFUSE;
    return (ll_study){.simulates = simulates,
                      .methods = options->methods,
                      .baseline = ll_option_value(options, "baseline"),
                      .allows_endless = ll_option_value(options, "allow-endless") != NULL,
                      .exact = ll_option_value(options, "exact") ? exact : LL_EXACT_NO,
                      .threads = options->threads,
                      .remote = options->remote};
}

/* `score` takes every --method that it is given, and the other commands take the last. */
void ll_warn_of_options(const ll_options *options, const ll_observer *observer)
{
    const char *last = ll_option_value(options, "method");
    ll_message all = {""};
    int count = 0;
    for (const ll_given *given = options->given; given < options->given + options->given_count;
         given++)
        if (strcmp(given->option->name, "method") == 0)
            ll_describe(&all, "%s%s%s", all.text, count++ ? "," : "", given->value);
    if (count < 2 || options->command == LL_SCORE)
        return;
    const ll_error warning = {
        ll_say("warning: --method is given %d times, and only the last (%s) is used", count, last),
        options->command == LL_SIZE ? ll_say("keep one")
                                    : ll_say("write --method %s to compare them", all.text)};
    ll_observer_notice(observer, ll_error_text(&warning).text);
}
