#include "src/size/question.h"

#include "model/limits.h"
#include "src/text/number.h"
#include "src/text/suggest.h"

#include <string.h>

const char *const ll_size_goal_names[LL_SIZE_GOALS] = {[LL_FOR_CAPACITY] = "capacity",
                                                       [LL_FOR_LOAD] = "load",
                                                       [LL_FOR_RESERVATION] = "reservation",
                                                       [LL_FOR_OFFERED] = "offered",
                                                       [LL_FOR_SOURCES] = "sources"};

static ll_status refuse_misplaced(const char *option, ll_size_goal goal, ll_error *error)
{
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("--%s belongs to --for %s", option, ll_size_goal_names[goal]),
                            ll_say("leave it out"));
}

static ll_status read_target(const char *text, double *target, ll_error *error)
{
    if (!ll_parse_number(text, target) || !(*target > 0 && *target < 1))
        return ll_fail_advising(
            error, LL_BAD_INPUT, ll_say("--target %.80s is no blocking probability", text),
            ll_say("write a fraction above 0 and below 1, such as 0.01 for 1%%"));
    if (*target < LL_SMALLEST_VALUE)
        return ll_fail_advising(
            error, LL_BAD_INPUT,
            ll_say("--target %.80s is below the limit of %g", text, LL_SMALLEST_VALUE),
            ll_say("write a fraction of at least that"));
    return LL_OK;
}

ll_status ll_read_question(const ll_options *options, ll_size_question *question, ll_error *error)
{
    *question = (ll_size_question){
        .goal = (ll_size_goal)ll_option_choice(options, "for"),
        .method = options->methods.count ? options->methods.listed[0] : NULL,
        .uses_chain = ll_option_value(options, "exact") != NULL,
        .simulates = ll_option_value(options, "simulate") != NULL,
        .scales_thresholds = ll_option_value(options, "scale-thresholds") != NULL,
        .link_name = ll_option_value(options, "link"),
        .class_name = ll_option_value(options, "class")};
    if (ll_option_value(options, "target"))
        LL_TRY(read_target(ll_option_value(options, "target"), &question->target, error));
    if ((question->method != NULL) + question->uses_chain + question->simulates > 1)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("size goes by --exact, by --simulate or by a --method"),
                                ll_say("keep one"));
    if (question->link_name && question->goal != LL_FOR_CAPACITY)
        return refuse_misplaced("link", LL_FOR_CAPACITY, error);
    if (question->class_name && question->goal != LL_FOR_SOURCES)
        return refuse_misplaced("class", LL_FOR_SOURCES, error);
    return LL_OK;
}

ll_status ll_find_named(const ll_size_question *question, const ll_system *system, int *place,
                        ll_error *error)
{
    const bool is_link = question->link_name != NULL;
    ll_suggestion suggestion = {.word = is_link ? question->link_name : question->class_name};
    *place = LL_UNNAMED;
    if (!suggestion.word)
        return LL_OK;
    for (int i = 0; i < (is_link ? system->link_count : system->class_count); i++) {
        const char *name = is_link ? system->links[i].name : system->classes[i].name;
        if (strcmp(name, suggestion.word) == 0) {
            *place = i;
            return LL_OK;
        }
        ll_offer(&suggestion, name);
    }
    return ll_fail_advising(
        error, LL_BAD_INPUT,
        ll_say("the scenario has no %s '%.80s'", is_link ? "link" : "class", suggestion.word),
        ll_advice(&suggestion));
}
