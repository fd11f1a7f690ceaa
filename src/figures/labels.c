#include "src/figures/labels.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

const char *ll_join(const char *first, const char *separator, const char *second, ll_arena *arena)
{
    return or_empty(
        ll_arena_printf(arena, "%s%s%s", first, *first && *second ? separator : "", second));
}

static const char *unit_of(const char *path)
{
    static const struct {
        const char *key, *unit;
    } units[] = {{"capacity", "bandwidth units"},
                 {"limit", "bandwidth units"},
                 {"bandwidth", "bandwidth units"},
                 {"reservation", "bandwidth units"},
                 {"above", "bandwidth units"},
                 {"load", "erlangs"},
                 {"idle_load", "erlangs"},
                 {"load_per_source", "erlangs per idle source"},
                 {"rate", "arrivals per time unit"},
                 {"holding", "time units"},
                 {"warmup", "time units"},
                 {"population", "customers"},
                 {"offered_load", "erlangs"},
                 {"carried_load", "erlangs"},
                 {"batch_load", "erlangs of batches"},
                 {"delay", "time units"},
                 {"max_calls", "calls"}};
    const char *dot = strrchr(path, '.');
    if (strncasecmp(path, "parameters.", strlen("parameters.")) == 0)
        return NULL; /* whatever the user calls it */
    for (size_t i = 0; dot && i < sizeof units / sizeof *units; i++)
        if (strcasecmp(units[i].key, dot + 1) == 0)
            return units[i].unit;
    return NULL;
}

static const char *with_unit(const char *name, const char *unit, ll_arena *arena)
{
    return unit && *unit ? or_empty(ll_arena_printf(arena, "%s (%s)", name, unit)) : name;
}

const char *ll_axis_title(const ll_axis *axis, ll_arena *arena)
{
    if (axis->labelling == LL_BY_VALUE)
        return with_unit(axis->name, unit_of(axis->keys[0].path), arena);
    return with_unit(axis->name, axis->labelling == LL_BY_NUMBER ? "point number" : NULL, arena);
}

static const char *within_sentence(const char *label, ll_arena *arena)
{
    return or_empty(ll_arena_printf(arena, "%c%s", tolower((unsigned char)*label), label + 1));
}

const char *ll_quantity_title(const ll_figure_request *request, ll_arena *arena)
{
    const ll_measure_info *measure = &ll_measure_table[request->measure];
    const char *name = measure->label;
    if (request->kind == LL_FIGURE_OF_OCCUPANCY)
        return "Probability";
    if (ll_is_numbered(request->measure))
        name = or_empty(ll_arena_printf(arena, "Share of admitted calls %s %d",
                                        request->measure == LL_MODE_SHARE ? "in mode" : "on route",
                                        request->mode));
    if (request->kind == LL_FIGURE_OF_MRAE)
        return or_empty(
            ll_arena_printf(arena, "MRAE of %s (%%)", within_sentence(measure->label, arena)));
    if (request->is_change)
        return with_unit(ll_join("Change in", " ", within_sentence(name, arena), arena),
                         measure->unit, arena);
    if (ll_is_numbered(request->measure))
        return name;
    return with_unit(name, measure->is_probability ? "probability" : measure->unit, arena);
}

const char *ll_value_title(const ll_axis *axis, const ll_axis_choice *choice, int i,
                           ll_arena *arena)
{
    if (choice->labels)
        return choice->labels[i];
    return ll_join(axis->name, " = ", axis->labels[ll_chosen_place(choice, i)].text, arena);
}

const char *ll_file_word(const char *text, ll_arena *arena)
{
    char word[LL_LONGEST_FILE_WORD + 2];
    int length = 0;
    for (bool is_apart = false; *text && length < LL_LONGEST_FILE_WORD; text++) {
        const char c = *text;
        const bool is_kept =
            (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
        if (is_kept && is_apart && length)
            word[length++] = '-';
        if (is_kept)
            word[length++] = c;
        is_apart = !is_kept;
    }
    word[length] = '\0';
    return or_empty(ll_arena_printf(arena, "%s", word));
}
