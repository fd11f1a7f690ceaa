#include "model/rule_names.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

enum { LONGEST_SHOWN = 60, LONGEST_PLACE = 9 /* digits */, LONGEST_LIST = 200 };

typedef struct ll_rule_name {
    const char *name;
    int index;
} entry;

static int by_name(const void *a, const void *b)
{
    return strcmp(((const entry *)a)->name, ((const entry *)b)->name);
}

bool ll_list_rule_names(const ll_system *system, ll_arena *arena, ll_rule_names *names)
{
    entry *classes = LL_NEW(arena, entry, system->class_count);
    entry *links = LL_NEW(arena, entry, system->link_count);
    if (!classes || !links)
        return false;
    for (int k = 0; k < system->class_count; k++)
        classes[k] = (entry){system->classes[k].name ? system->classes[k].name : "", k};
    for (int l = 0; l < system->link_count; l++)
        links[l] = (entry){system->links[l].name ? system->links[l].name : "", l};
    qsort(classes, (size_t)system->class_count, sizeof *classes, by_name);
    qsort(links, (size_t)system->link_count, sizeof *links, by_name);
    *names = (ll_rule_names){system, {classes, system->class_count}, {links, system->link_count}};
    return true;
}

/* Not tolower() and isalpha(), which follow the locale. */
static int lower(char byte)
{
    return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

static bool is_letter(char byte)
{
    return (lower(byte) >= 'a' && lower(byte) <= 'z') || byte == '_';
}

static bool is_state_letter(char byte)
{
    return byte == 'n' || byte == 'j';
}

/* A class's or link's own name may be in any alphabet. */
static int word_length(const char *text, bool in_any_alphabet)
{
    int length = 0;
    while (is_letter(text[length]) || (text[length] >= '0' && text[length] <= '9') ||
           (in_any_alphabet && (text[length] & 0x80)))
        length++;
    return length;
}

int ll_rule_name_length(const char *text)
{
    return is_letter(*text) ? word_length(text, is_state_letter(*text) && text[1] == '_') : 0;
}

/* n and j, alone or followed by a place or by _NAME. */
static bool names_the_state(const char *text, int length)
{
    return is_state_letter(*text) &&
           (text[1] == '_' || 1 + (int)strspn(text + 1, DIGITS) == length);
}

ll_status ll_check_parameter_name(const char *name, ll_error *error)
{
    const int length = ll_rule_name_length(name);
    if (!length || name[length])
        return ll_fail_advising(
            error, LL_BAD_INPUT, ll_say("a rule cannot use a parameter called '%.60s'", name),
            ll_say("use the letters a to z, digits and _, with no digit first"));
    if (names_the_state(name, length) || !strcmp(name, "min") || !strcmp(name, "max"))
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("the parameter '%.60s' has a name that rules keep for %s",
                                       name,
                                       *name == 'n'   ? "a class's calls"
                                       : *name == 'j' ? "a link's occupancy"
                                                      : "a function"),
                                ll_say("give it another name (capitals make no difference)"));
    return LL_OK;
}

/* The first entry that does not sort before these bytes. */
static const entry *first_from(const ll_rule_name_list *list, const char *text, size_t length)
{
    int low = 0;
    for (int high = list->count; low < high;) {
        const int middle = (low + high) / 2;
        if (strncmp(list->entries[middle].name, text, length) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return &list->entries[low];
}

/* A name such as "A-B" that starts the text, and of which a rule would read only the A. */
static const entry *cut_name(const ll_rule_name_list *list, const char *text, size_t length)
{
    const entry *end = list->entries + list->count;
    for (const entry *at = text[length] ? first_from(list, text, length + 1) : end;
         at < end && !strncmp(at->name, text, length + 1); at++)
        if (!strncmp(at->name, text, strlen(at->name)))
            return at;
    return NULL;
}

static void add_to_list(ll_message *list, const char *name)
{
    const size_t length = strlen(list->text);
    if (length < LONGEST_LIST)
        ll_describe(list, "%s%s%s", list->text, length ? ", " : "", name);
    else if (list->text[length - 1] != '.')
        ll_describe(list, "%s, ...", list->text);
}

static ll_message list_choices(const ll_rule_name_list *list, char letter)
{
    ll_message choices = {""};
    for (int i = 0; i < list->count && !strstr(choices.text, "..."); i++) {
        const entry *at = &list->entries[i];
        add_to_list(&choices, at->name[word_length(at->name, true)]
                                  ? ll_say("%c%d", letter, at->index + 1).text
                                  : ll_say("%c_%s", letter, at->name).text);
    }
    return choices;
}

static int shown(int length)
{
    return length < LONGEST_SHOWN ? length : LONGEST_SHOWN;
}

static ll_status find_by_name(const ll_rule_name_list *list, const char *what, const char *text,
                              int length, int *index, ll_error *error)
{
    const char *name = text + 2;
    const size_t size = (size_t)length - 2;
    const entry *cut = cut_name(list, name, size), *found = first_from(list, name, size);
    if (cut)
        return ll_fail_advising(
            error, LL_BAD_INPUT,
            ll_say("the name '%.60s' cannot follow %c_, since it is not just letters, digits and _",
                   cut->name, *text),
            ll_say("write %c%d for that %s", *text, cut->index + 1, what));
    if (found == list->entries + list->count || strncmp(found->name, name, size) != 0 ||
        found->name[size])
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("'%.*s' names no %s", shown(length), text, what),
                                ll_say("use one of: %s", list_choices(list, *text).text));
    *index = found->index;
    return LL_OK;
}

static ll_status find_state(const ll_rule_names *names, int class, const char *text, int length,
                            ll_operand *operand, ll_error *error)
{
    const bool is_calls = *text == 'n';
    const ll_rule_name_list *list = is_calls ? &names->classes : &names->links;
    const char *what = is_calls ? "class" : "link";
    *operand = (ll_operand){.kind = is_calls ? LL_CALLS_OPERAND : LL_OCCUPANCY_OPERAND};
    if (text[1] == '_')
        return find_by_name(list, what, text, length, &operand->index, error);
    long place = is_calls ? class + 1 : 1;
    if (length > 1)
        place = length - 1 <= LONGEST_PLACE ? strtol(text + 1, NULL, 10) : 0;
    if (place < 1 || place > list->count)
        return ll_fail_advising(
            error, LL_BAD_INPUT, ll_say("'%.*s' names no %s", shown(length), text, what),
            ll_say("they are counted from %c1, and the last is %c%d", *text, *text, list->count));
    operand->index = (int)place - 1;
    return LL_OK;
}

static bool is_spelt(const char *text, int length, const char *lower_name)
{
    int same = 0;
    while (same < length && lower(text[same]) == lower(lower_name[same]))
        same++;
    return same == length && !lower_name[length];
}

static ll_message advise_on_name(const ll_system *system, const char *text, int length)
{
    if (is_spelt(text, length, "and") || is_spelt(text, length, "or"))
        return ll_say("write && for and, || for or");
    if (is_spelt(text, length, "true") || is_spelt(text, length, "false"))
        return ll_say("write 1 for true, 0 for false");
    if (is_spelt(text, length, "if"))
        return ll_say("write a choice as in n < 3 ? 1 : 0.5");
    if (text[length + (int)strspn(text + length, " ")] == '(')
        return ll_say("the only functions are min and max");
    if (is_state_letter((char)lower(*text)) &&
        (text[1] == '_' || 1 + (int)strspn(text + 1, DIGITS) == length))
        return ll_say("write %c in lower case", lower(*text));
    ll_message known = {"n, n1, n_NAME, j, j1, j_NAME"};
    for (int p = 0; p < system->parameter_count; p++)
        add_to_list(&known, system->parameters[p].name);
    return ll_say("define it, as in parameters = { %.*s = 1; }, or use one of: %s", shown(length),
                  text, known.text);
}

ll_status ll_find_rule_name(const ll_rule_names *names, int class, const char *text,
                            ll_operand *operand, ll_error *error)
{
    const ll_system *system = names->system;
    const int length = ll_rule_name_length(text);
    if (names_the_state(text, length))
        return find_state(names, class, text, length, operand, error);
    for (int p = 0; p < system->parameter_count; p++) {
        if (is_spelt(text, length, system->parameters[p].name)) {
            *operand = (ll_operand){LL_PARAMETER_OPERAND, p, system->parameters[p].value};
            return LL_OK;
        }
    }
    return ll_fail_advising(error, LL_BAD_INPUT, ll_say("unknown name '%.*s'", shown(length), text),
                            advise_on_name(system, text, length));
}
