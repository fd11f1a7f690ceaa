#include "src/size/charts.h"

#include <string.h>

typedef struct {
    const ll_sizing *sizing;
    const char **keys; /* one for each of the chart's subjects */
} drawn_keys;

/* A formula's answer is a line, and one that the truth bears out is a marker. */
static ll_sample sample_of(const void *context, int point, int subject)
{
    const drawn_keys *self = context;
    const ll_size_answer *answer = &self->sizing->answers[point];
    const ll_setting_list *by_formula = ll_formula_settings(answer);
    ll_sample sample = ll_empty_sample();
    if (by_formula)
        sample.formulas[0] = ll_setting_value(by_formula, self->keys[subject]);
    sample.is_approximate[0] = !answer->is_exact;
    const ll_verdict verdict = ll_tightest_class(answer)->verdict;
    const bool is_confirmed = answer->has_truth && !answer->obstacle && verdict != LL_UNDECIDED;
    if (is_confirmed || !by_formula)
        *(answer->is_simulated ? &sample.simulated : &sample.exact) =
            ll_setting_value(&answer->settings, self->keys[subject]);
    return sample;
}

static bool ends_with(const char *text, const char *ending)
{
    const size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcmp(text + length - tail, ending) == 0;
}

/* Of the settings whose keys end so. Returns 1, or 0 if there are none. */
static int make_chart(const ll_sizing *sizing, const char *ending, const char *name,
                      const char *y_label, ll_chart *chart, ll_arena *arena)
{
    const ll_setting_list *settings = &sizing->answers->settings;
    drawn_keys *drawn = LL_NEW(arena, drawn_keys, 1);
    const char **keys = LL_NEW(arena, const char *, settings->count);
    const char **subjects = LL_NEW(arena, const char *, settings->count);
    int count = 0;
    for (int s = 0; !arena->failed && s < settings->count; s++) {
        if (!ends_with(settings->entries[s].key, ending))
            continue;
        subjects[count] = settings->entries[s].owner;
        keys[count++] = settings->entries[s].key;
    }
    if (!count)
        return 0;
    *drawn = (drawn_keys){sizing, keys};
    *chart = (ll_chart){.name = name,
                        .y_label = y_label,
                        .subjects = subjects,
                        .subject_count = subjects[0] ? count : 0,
                        .sample = sample_of,
                        .context = drawn,
                        .meanings = {.simulated = "Confirmed by simulation",
                                     .exact = "Confirmed by the exact chain",
                                     .joins_markers = !sizing->answers->is_by_formula},
                        .scale = LL_SCALE_LINEAR};
    return 1;
}

int ll_chart_sizing(const ll_sizing *sizing, ll_chart *charts, ll_arena *arena)
{
    static const struct {
        ll_size_goal goal;
        const char *ending, *name, *y_label;
    } kinds[] = {{LL_FOR_CAPACITY, ".capacity", "capacity", "Capacity needed (units)"},
                 {LL_FOR_LOAD, "load_factor", "load", "Largest factor on the loads"},
                 {LL_FOR_RESERVATION, ".capacity", "capacity", "Capacity needed (units)"},
                 {LL_FOR_RESERVATION, ".reservation", "reservation", "Reservation (units)"},
                 {LL_FOR_OFFERED, "load", "offered", "Offered traffic (erlangs)"},
                 {LL_FOR_SOURCES, ".sources", "sources", "Most sources"}};
    int count = 0;
    for (size_t i = 0; sizing->point_count > 1 && i < sizeof kinds / sizeof *kinds; i++)
        if (kinds[i].goal == sizing->question.goal)
            count += make_chart(sizing, kinds[i].ending, kinds[i].name, kinds[i].y_label,
                                &charts[count], arena);
    return count;
}
