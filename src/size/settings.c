#include "src/size/settings.h"

#include "src/text/number.h"

#include <stdio.h>
#include <stdlib.h>

static void add(ll_size_answer *answer, const char *key, double value)
{
    answer->settings[answer->setting_count++] = (ll_setting){key, value};
}

static void add_link(const ll_scenario *scenario, const ll_trial *trial, ll_size_answer *answer)
{
    ll_arena *arena = &answer->arena;
    const ll_node *single = ll_child(scenario->root, "link");
    const ll_node *link = single ? single : ll_child(scenario->root, "links")->children[0];
    const char *path = single ? "link" : "links.1";
    add(answer, ll_arena_printf(arena, "%s.capacity", path), trial->link.capacity);
    if (ll_child(link, "limit"))
        add(answer, ll_arena_printf(arena, "%s.limit", path), trial->link.limit);
    for (int k = 0; trial->question->scales_thresholds && k < trial->system.class_count; k++) {
        const ll_class *class = &trial->system.classes[k];
        for (int m = 1; class->policy == LL_THRESHOLDS && m < class->mode_count; m++)
            add(answer, ll_arena_printf(arena, "classes.%s.thresholds.%d.above", class->name, m),
                class->modes[m].above);
    }
}

/* The product of two short decimals, without the binary dust. */
static double decimal_product(double a, double b)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%.15g", a * b);
    return strtod(digits, NULL);
}

static void add_loads(const ll_scenario *scenario, int point, const ll_trial *trial,
                      ll_size_answer *answer)
{
    static const char *const keys[] = {"load", "rate", "load_per_source", "idle_load"};
    const ll_node *classes = ll_child(scenario->root, "classes");
    add(answer, LL_LOAD_FACTOR_KEY, answer->findings.factor);
    for (int k = 0; k < trial->system.class_count; k++) {
        for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
            const ll_node *node =
                ll_value_at(&scenario->sweep, ll_child(classes->children[k], keys[i]), point);
            double load = 0;
            if (!node || !node->text || !ll_parse_number(node->text, &load))
                continue;
            add(answer,
                ll_arena_printf(&answer->arena, "classes.%s.%s", trial->system.classes[k].name,
                                keys[i]),
                decimal_product(load, answer->findings.factor));
            break;
        }
    }
}

bool ll_list_settings(const ll_scenario *scenario, int point, const ll_trial *trial,
                      ll_size_answer *answer)
{
    const ll_system *system = &trial->system;
    const ll_size_goal goal = trial->question->goal;
    size_t most = 2;
    for (int k = 0; k < system->class_count; k++)
        most += (size_t)system->classes[k].mode_count;
    answer->settings = LL_NEW(&answer->arena, ll_setting, most);
    if (!answer->settings)
        return false;
    for (int k = 0; goal == LL_FOR_RESERVATION && k < system->class_count; k++)
        add(answer,
            ll_arena_printf(&answer->arena, "classes.%s.reservation", system->classes[k].name),
            system->classes[k].route.reservation);
    if (goal == LL_FOR_LOAD)
        add_loads(scenario, point, trial, answer);
    else if (trial->target_count)
        add_link(scenario, trial, answer);
    return !answer->arena.failed;
}
