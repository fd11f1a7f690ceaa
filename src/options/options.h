/* The options that one call of a command was given, by a command line or by a program. */
#ifndef LL_OPTIONS_OPTIONS_H
#define LL_OPTIONS_OPTIONS_H

#include "src/options/table.h"
#include "src/store/stamp.h"
#include "src/study/study.h"

typedef struct {
    const ll_option *option;
    const char *value; /* empty for a switch */
} ll_given;

/* Starts as {.command = LL_SIZE, .command_name = "size"}. Free its arena afterwards. */
typedef struct {
    unsigned command;
    const char *command_name;
    ll_given *given; /* in order */
    int given_count, room;
    ll_override *overrides; /* from --set and the options that are short for a key */
    int override_count;
    ll_method_list methods; /* of the last --method */
    int threads;            /* 0 for all */
    ll_remote_workers remote;
    ll_arena arena;
} ll_options;

/* The command's option for a word such as "--target" or "--target=0.01". LL_BAD_INPUT if it has
 * none. */
ll_status ll_find_option(const ll_options *options, const char *word, const ll_option **found,
                         ll_error *error);

/* Checks the value, and keeps a copy. The name has no dashes in front. A switch takes NULL. */
ll_status ll_set_option(ll_options *options, const char *name, const char *value, ll_error *error);

/* An option's last value; "" for a switch that was given; NULL if it was not. */
const char *ll_option_value(const ll_options *options, const char *name);

/* The place of that value among the option's choices; 0 if it was not given. */
int ll_option_choice(const ll_options *options, const char *name);

/* An option's number, from `least` to `most`. `value` keeps its default if it was not given. */
ll_status ll_option_number(const ll_options *options, const char *name, double least, double most,
                           bool is_whole, double *value, ll_error *error);

/* Stamps the scenario and the values of these options. The list ends with NULL. */
ll_status ll_stamp_options(const ll_options *options, const char *const *names,
                           const ll_scenario *scenario, ll_stamp *stamp, ll_error *error);

#endif
