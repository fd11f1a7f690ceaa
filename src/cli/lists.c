/* The commands that print one of the program's own tables. */
#include "src/cli/cli.h"

#include "src/config/keys.h"
#include "src/report/grid.h"
#include "src/text/number.h"

#include <math.h>

static void print_method(const char *name, const char *summary, const char *applies_to)
{
    ll_message lines;
    ll_describe(&lines, "%s\n    %s\n    Applies to: %s\n", name, summary, applies_to);
    ll_print_wrapped(stdout, lines.text, 4);
}

static int list_methods(const cli_call *call)
{
    (void)call;
    for (const ll_method *const *method = ll_methods; *method; method++)
        print_method((*method)->name, (*method)->summary, (*method)->applies_to);
    print_method(
        "--exact", "the Markov chain of the real mechanics, beside any method",
        "links, networks and closed chains with exponential times, up to a limit on states");
    puts("\nWithout --method, each point gets its usual formula; `losslab check FILE` names it.");
    return CLI_SUCCESS;
}

const cli_command cli_methods_command = {
    .name = "methods",
    .summary = "list the analytic methods, and where each applies",
    .details = "Lists the methods that --method takes, and where each applies.",
    .examples = "  losslab methods\n",
    .run = list_methods};

static void print_keys(const ll_key *parent, int depth)
{
    for (const ll_key *key = parent->children; key->name; key++) {
        ll_message line, more = {""};
        if (key->type == LL_KEY_CHOICE)
            for (int i = 0; key->choices[i]; i++) {
                const ll_message so_far = more;
                ll_describe(&more, "%s%s %s", so_far.text, i ? "," : ":", key->choices[i]);
            }
        else if (key->type <= LL_KEY_SEED && !isnan(key->fallback))
            ll_describe(&more, " (default %s)", ll_format_number(key->fallback).text);
        ll_describe(&line, "%*s%-*s%s%s", 2 * depth, "", 22 - 2 * depth, key->name, key->help,
                    more.text);
        ll_print_wrapped(stdout, line.text, 22);
        if (key->children)
            print_keys(key, depth + 1);
    }
}

static int list_keys(const cli_call *call)
{
    (void)call;
    print_keys(&ll_scenario_key, 0);
    return CLI_SUCCESS;
}

const cli_command cli_keys_command = {
    .name = "keys",
    .summary = "list the keys of a scenario file",
    .details = "Lists the keys of a scenario file. In --set and in sweeps they are joined with "
               "dots, and an entry of a list goes by its name or its place from 1: "
               "classes.data.retries.1.bandwidth.",
    .examples = "  losslab keys\n",
    .run = list_keys};
