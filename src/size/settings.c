#include "src/size/settings.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Enough to keep a product of two short decimals, and to drop its binary dust. */
enum { PRODUCT_DIGITS = 15 };
enum { SHOWN_DIGITS = 7, OFFERED_DIGITS = 10, SIMULATED_OFFERED_DIGITS = 5 };

typedef struct {
    const ll_trial *trial;
    ll_arena *arena;
    ll_setting_list list;
} lister;

double ll_with_digits(double value, int digits)
{
    ll_number_text written;
    snprintf(written.text, sizeof written.text, "%.*g", digits, value);
    double rounded = value;
    ll_parse_number(written.text, &rounded);
    return rounded;
}

static const ll_node *entry_of(const ll_trial *trial, const char *list, int place)
{
    return ll_child(trial->scenario->root, list)->children[place];
}

/* NaN if the key is not written. */
static double written(const ll_trial *trial, const ll_node *group, const char *key)
{
    const ll_node *node = ll_value_at(&trial->scenario->sweep, ll_child(group, key), trial->point);
    double value = NAN;
    return node && node->text && ll_parse_number(node->text, &value) ? value : NAN;
}

double ll_written_factor(const ll_trial *trial)
{
    const double factor = written(trial, trial->scenario->root, "load_factor");
    return isnan(factor) ? 1 : factor;
}

bool ll_is_measured(const ll_trial *trial, int class)
{
    return !isnan(written(trial, entry_of(trial, "classes", class), "carried_load"));
}

double ll_setting_value(const ll_setting_list *list, const char *key)
{
    for (int s = 0; s < list->count; s++)
        if (strcmp(list->entries[s].key, key) == 0)
            return list->entries[s].value;
    return NAN;
}

ll_number_text ll_show_setting(double value)
{
    return ll_format_number(value == floor(value) ? value : ll_with_digits(value, SHOWN_DIGITS));
}

/* `name` is NULL for a group, which is no entry of a list. */
static ll_setting *add(lister *self, const char *list, const char *name, const char *key,
                       double value)
{
    ll_setting *setting = &self->list.entries[self->list.count++];
    *setting = (ll_setting){.key = name ? ll_arena_printf(self->arena, "%s.%s.%s", list, name, key)
                                        : ll_arena_printf(self->arena, "%s.%s", list, key),
                            .value = value,
                            .is_whole = true};
    return setting;
}

static ll_setting *add_to_class(lister *self, int k, const char *key, double value)
{
    const char *name = self->trial->system.classes[k].name;
    ll_setting *setting = add(self, "classes", name, key, value);
    setting->owner = ll_arena_printf(self->arena, "%s", name);
    return setting;
}

static void make_real(ll_setting *setting, int digits)
{
    setting->value = ll_with_digits(setting->value, digits);
    setting->is_whole = false;
}

static void add_traffic(lister *self, int k, const char *key, double amount)
{
    make_real(add_to_class(self, k, key, amount), PRODUCT_DIGITS);
}

static void add_links(lister *self)
{
    const ll_trial *trial = self->trial;
    const ll_node *single = ll_child(trial->scenario->root, "link");
    const char *name = single                          ? NULL
                       : trial->question->link_name    ? trial->link->name
                       : trial->system.link_count == 1 ? "1"
                                                       : "*";
    bool has_limit = ll_child(single, "limit") != NULL;
    for (int l = 0; !single && l < trial->system.link_count; l++)
        has_limit |= ll_trial_sizes(trial, l) && ll_child(entry_of(trial, "links", l), "limit");
    self->list.leading = self->list.count;
    add(self, single ? "link" : "links", name, "capacity", trial->link->capacity);
    if (has_limit)
        add(self, single ? "link" : "links", name, "limit", trial->link->limit);
    for (int k = 0; trial->question->scales_thresholds && k < trial->system.class_count; k++) {
        const ll_class *class = &trial->system.classes[k];
        for (int m = 1; class->policy == LL_THRESHOLDS && m < class->mode_count; m++)
            add_to_class(self, k, ll_say("thresholds.%d.above", m).text, class->modes[m].above);
    }
}

/* The key that gives the class's traffic, or NULL. */
static const char *traffic_key(const ll_trial *trial, int k, double *amount)
{
    static const char *const keys[] = {"load",      "rate",         "load_per_source",
                                       "idle_load", "offered_load", "batch_load"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        *amount = written(trial, entry_of(trial, "classes", k), keys[i]);
        if (!isnan(*amount))
            return keys[i];
    }
    return NULL;
}

/* N sources with a load of a while idle offer A = N a / (1 + a). */
static double offered_by(int sources, double load_per_source)
{
    return sources == LL_POISSON ? load_per_source
                                 : sources * (load_per_source / (1 + load_per_source));
}

static void add_loads(lister *self)
{
    const ll_trial *trial = self->trial;
    const double factor = trial->factor;
    self->list.entries[self->list.count++] =
        (ll_setting){.key = "load_factor",
                     .value = ll_with_digits(factor * trial->given_factor, PRODUCT_DIGITS),
                     .is_redundant = true};
    for (int k = 0; k < trial->system.class_count; k++) {
        const int sources = trial->system.classes[k].sources;
        double amount = 0;
        const char *key = traffic_key(trial, k, &amount);
        if (key && strcmp(key, "offered_load") == 0 && sources != LL_POISSON)
            add_traffic(self, k, key, offered_by(sources, factor * amount / (sources - amount)));
        else if (key)
            add_traffic(self, k, key, amount * factor);
    }
    for (int c = 0; c < trial->system.chain_count; c++) {
        const double rate = written(trial, entry_of(trial, "chains", c), "rate");
        if (!isnan(rate))
            make_real(add(self, "chains", trial->system.chains[c].name, "rate", rate * factor),
                      PRODUCT_DIGITS);
    }
}

static void add_offered(lister *self)
{
    const bool is_simulated = self->trial->forecast.is_simulated;
    for (int k = 0; k < self->trial->system.class_count; k++) {
        const ll_class *class = &self->trial->system.classes[k];
        if (ll_is_measured(self->trial, k))
            make_real(add_to_class(self, k, class->sources == LL_POISSON ? "load" : "offered_load",
                                   offered_by(class->sources, class->rate * class->modes->holding)),
                      is_simulated ? SIMULATED_OFFERED_DIGITS : OFFERED_DIGITS);
    }
}

/* Each source keeps its traffic, so a key that holds the sum of all grows with their number. */
static void add_sources_of(lister *self, int k)
{
    const int sources = self->trial->system.classes[k].sources;
    add_to_class(self, k, "sources", sources);
    double amount = 0;
    const char *key = traffic_key(self->trial, k, &amount);
    if (key && strcmp(key, "load_per_source") != 0)
        add_traffic(self, k, key, amount * sources / self->trial->given->classes[k].sources);
}

static void add_sources(lister *self)
{
    const ll_trial *trial = self->trial;
    const int counted = ll_trial_counted_class(trial);
    add_sources_of(self, counted);
    for (int k = 0; !trial->question->class_name && k < trial->system.class_count; k++)
        if (k != counted && trial->system.classes[k].sources != LL_POISSON)
            add_sources_of(self, k);
}

static void add_reservations(lister *self)
{
    const ll_trial *trial = self->trial;
    for (int k = 0; k < trial->system.class_count; k++)
        add_to_class(self, k, "reservation", trial->system.classes[k].route.reservation);
    if (trial->target_count)
        add_links(self);
}

ll_setting_list ll_list_settings(const ll_trial *trial, ll_arena *arena)
{
    static void (*const adders[LL_SIZE_GOALS])(lister *) = {[LL_FOR_CAPACITY] = add_links,
                                                            [LL_FOR_LOAD] = add_loads,
                                                            [LL_FOR_RESERVATION] = add_reservations,
                                                            [LL_FOR_OFFERED] = add_offered,
                                                            [LL_FOR_SOURCES] = add_sources};
    size_t most = 2 + (size_t)trial->system.chain_count;
    for (int k = 0; k < trial->system.class_count; k++)
        most += 1 + (size_t)trial->system.classes[k].mode_count;
    lister self = {trial, arena, {.entries = LL_NEW(arena, ll_setting, most)}};
    if (self.list.entries)
        adders[trial->question->goal](&self);
    return self.list;
}
