#include "tests/support/plain_rule.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PARAMETER_VALUE 2.5

const ll_system *system_with_rule(const char *text)
{
    static ll_link links[] = {{.name = "A"}, {.name = "B"}};
    static ll_parameter parameter = {"t", PARAMETER_VALUE};
    static ll_system system = {.links = links,
                               .link_count = 2,
                               .class_count = 2,
                               .parameters = &parameter,
                               .parameter_count = 1};
    if (!system.classes && !(system.classes = LL_NEW(&system.arena, ll_class, 2)))
        abort();
    system.classes[0] = (ll_class){.name = "a"};
    system.classes[1] = (ll_class){.name = "b", .admit = text};
    return &system;
}

typedef struct {
    const char *at;
    const int *calls, *occupancy;
} parser;

static bool take(parser *self, const char *word)
{
    self->at += strspn(self->at, " \t\r\n");
    const bool is_there = strncmp(self->at, word, strlen(word)) == 0;
    self->at += is_there ? strlen(word) : 0;
    return is_there;
}

/* After an n or a j: which of the two classes or links is meant. */
static int take_place(parser *self, int otherwise)
{
    if (take(self, "_"))
        return (*self->at++ | ('a' - 'A')) - 'a';
    char *end = NULL;
    if (*self->at < '0' || *self->at > '9')
        return otherwise;
    const int place = (int)strtol(self->at, &end, 10) - 1;
    self->at = end;
    return place;
}

// NOLINTBEGIN(misc-no-recursion): as deep as the rule nests
static double choice(parser *self);

static double extreme(parser *self, double (*pick)(double, double))
{
    take(self, "(");
    double value = choice(self);
    while (take(self, ",")) {
        const double other = choice(self);
        value = isnan(value) || isnan(other) ? NAN : value == other ? value : pick(value, other);
    }
    take(self, ")");
    return value;
}

static double factor(parser *self)
{
    if (take(self, "-"))
        return -factor(self);
    if (take(self, "+"))
        return factor(self);
    if (take(self, "(")) {
        const double value = choice(self);
        take(self, ")");
        return value;
    }
    if (take(self, "min"))
        return extreme(self, fmin);
    if (take(self, "max"))
        return extreme(self, fmax);
    if (take(self, "t") || take(self, "T"))
        return PARAMETER_VALUE;
    if (take(self, "n"))
        return self->calls[take_place(self, 1)];
    if (take(self, "j"))
        return self->occupancy[take_place(self, 0)];
    char *end = NULL;
    const double value = strtod(self->at, &end);
    self->at = end;
    return value;
}

static double product(parser *self)
{
    for (double value = factor(self);;) {
        if (take(self, "*"))
            value *= factor(self);
        else if (take(self, "/"))
            value /= factor(self);
        else
            return value;
    }
}

static double sum(parser *self)
{
    for (double value = product(self);;) {
        if (take(self, "+"))
            value += product(self);
        else if (take(self, "-"))
            value -= product(self);
        else
            return value;
    }
}

static double comparison(parser *self)
{
    const double left = sum(self);
    return take(self, "<=")   ? left <= sum(self)
           : take(self, ">=") ? left >= sum(self)
           : take(self, "==") ? left == sum(self)
           : take(self, "!=") ? left != sum(self)
           : take(self, "<")  ? left < sum(self)
           : take(self, ">")  ? left > sum(self)
                              : left;
}

static double conjunction(parser *self)
{
    double value = comparison(self);
    while (take(self, "&&"))
        value = (comparison(self) != 0) & (value != 0);
    return value;
}

static double choice(parser *self)
{
    double value = conjunction(self);
    while (take(self, "||"))
        value = (conjunction(self) != 0) | (value != 0);
    if (!take(self, "?"))
        return value;
    const double if_true = choice(self);
    take(self, ":");
    const double if_false = choice(self);
    return value != 0 ? if_true : if_false;
}
// NOLINTEND(misc-no-recursion)

double plain_rule_value(const char *text, const int *calls, const int *occupancy)
{
    return choice(&(parser){text, calls, occupancy});
}

bool rule_agrees(ll_rules *rules, const char *text, const int *calls, const int *occupancy)
{
    const double wanted = plain_rule_value(text, calls, occupancy);
    double chance = NAN;
    ll_error error;
    const ll_status status = ll_rule_chance(rules, 1, calls, occupancy, &chance, &error);
    return wanted >= 0 && wanted <= 1 ? status == LL_OK && chance == wanted
                                      : status == LL_BAD_INPUT;
}
