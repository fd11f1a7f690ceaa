#include "model/rule_text.h"

#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define BLANKS " \t\r\n"

enum { LETTERS = 26 * 2, SHOWN_BYTES = 20, LARGEST_EXPONENT = 1000000 };

/* The whole rule, a bracket, a function's arguments, or what stands between ? and :. */
typedef struct {
    enum { WHOLE_RULE, BRACKET, ARGUMENTS, CHOICE } kind;
    const char *start;
    bool has_comparison; /* since the last && || ? : or comma */
    bool has_comma;
} level;

typedef struct {
    const ll_rule_names *names;
    int class;
    const char *at; /* on a failure, where the mistake is */
    bool wants_value;
    level levels[LL_MAX_RULE_NESTING + 1];
    int depth;
    char form[LL_MAX_RULE_LENGTH + LL_MAX_OPERANDS + 1]; /* a slot is a byte longer at most */
    size_t form_length;
    ll_operand operands[LL_MAX_OPERANDS];
    int operand_count;
    ll_error *error;
} scanner;

ll_slot_name ll_name_slot(int slot)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    assert(slot >= 0 && slot < LL_MAX_OPERANDS);
    return (ll_slot_name){{(char)('A' + slot / LETTERS), letters[slot % LETTERS]}};
}

static ll_status refuse(const scanner *self, const char *cause, const char *advice)
{
    return ll_fail_advising(self->error, LL_BAD_INPUT, ll_say("%s", cause), ll_say("%s", advice));
}

static void emit(scanner *self, const char *text, size_t length)
{
    assert(self->form_length + length < sizeof self->form);
    memcpy(self->form + self->form_length, text, length);
    self->form_length += length;
}

static void pass_on(scanner *self, size_t length)
{
    emit(self, self->at, length);
    self->at += length;
}

static bool starts(const scanner *self, const char *text)
{
    return strncmp(self->at, text, strlen(text)) == 0;
}

static ll_status open_level(scanner *self, int kind, size_t length)
{
    if (self->depth == LL_MAX_RULE_NESTING)
        return refuse(self, ll_say("nesting is past the limit of %d", LL_MAX_RULE_NESTING).text,
                      "use fewer brackets");
    self->levels[++self->depth] = (level){.kind = kind, .start = self->at};
    pass_on(self, length);
    return LL_OK;
}

/* strtod() gets the digits without their point, which it would read by the locale. */
static ll_status read_number(scanner *self, double *value)
{
    const char *whole = self->at, *fraction = whole + strspn(whole, DIGITS);
    const int whole_digits = (int)(fraction - whole);
    fraction += *fraction == '.';
    const int fraction_digits = (int)strspn(fraction, DIGITS);
    const char *end = fraction + fraction_digits;
    long exponent = 0;
    if ((*end == 'e' || *end == 'E') &&
        strspn(end + 1 + (end[1] == '-' || end[1] == '+'), DIGITS)) {
        char *after = NULL;
        exponent = (long)fmax(-LARGEST_EXPONENT,
                              fmin(LARGEST_EXPONENT, (double)strtol(end + 1, &after, 10)));
        end = after;
    }
    char digits[LL_MAX_RULE_LENGTH + sizeof "e-1000000000"];
    snprintf(digits, sizeof digits, "%.*s%.*se%ld", whole_digits, whole, fraction_digits, fraction,
             exponent - fraction_digits);
    *value = strtod(digits, NULL);
    if (whole_digits + fraction_digits == 0 || *end == '.' || isinf(*value))
        return refuse(self, "this is not a number", "write one such as 3, 0.25 or 1e-3");
    self->at = end;
    return LL_OK;
}

static ll_status refuse_mark(const scanner *self)
{
    static const struct {
        const char *mark, *advice;
    } mistaken[] = {{"=<", "write <="},
                    {"=>", "write >="},
                    {"=", "a rule cannot assign; write == to compare"},
                    {"<>", "write !="},
                    {"&", "write &&"},
                    {"|", "write ||"},
                    {"!", "write the opposite comparison, or (...) == 0"},
                    {"^", "there are no powers; multiply, as in n * n"},
                    {"**", "there are no powers; multiply, as in n * n"},
                    {"%", "write a fraction, such as 0.5 for 50%"}};
    for (size_t i = 0; i < sizeof mistaken / sizeof *mistaken; i++)
        if (starts(self, mistaken[i].mark) && !starts(self, "==") && !starts(self, "!=") &&
            !starts(self, "&&") && !starts(self, "||"))
            return refuse(self, ll_say("%s is not an operator", mistaken[i].mark).text,
                          mistaken[i].advice);
    if (*self->at && !ll_rule_name_length(self->at) &&
        !strchr(DIGITS ".+-*/<>=!&|?:,()", *self->at))
        return refuse(self, "this character has no meaning in a rule",
                      "use + - * / < <= > >= == != && || ? : ( ), min and max");
    if (self->wants_value)
        return refuse(self, "a value is missing", "write a number or a name there");
    return refuse(self, "an operator is missing",
                  "write one between two values, as in 2 * n, or && for and, || for or");
}

static ll_status take_value(scanner *self)
{
    bool is_negative = false; /* the evaluator takes one sign at most */
    for (; *self->at && strchr("+-" BLANKS, *self->at); self->at++)
        is_negative ^= *self->at == '-';
    emit(self, "-", is_negative);
    const int length = ll_rule_name_length(self->at);
    if (*self->at == '(')
        return open_level(self, BRACKET, 1);
    if (length == sizeof "min" - 1 && (starts(self, "min") || starts(self, "max"))) {
        pass_on(self, (size_t)length);
        self->at += strspn(self->at, BLANKS);
        return *self->at == '(' ? open_level(self, ARGUMENTS, 1)
                                : refuse(self, "a bracket is missing", "write as in min(n, 3)");
    }
    ll_operand operand = {.kind = LL_NUMBER_OPERAND};
    if (length)
        LL_TRY(ll_find_rule_name(self->names, self->class, self->at, &operand, self->error));
    else if (*self->at && strchr(DIGITS ".", *self->at))
        LL_TRY(read_number(self, &operand.value));
    else
        return refuse_mark(self);
    self->at += length;
    emit(self, ll_name_slot(self->operand_count).text, sizeof(ll_slot_name) - 1);
    self->operands[self->operand_count++] = operand;
    self->wants_value = false;
    return LL_OK;
}

static ll_status refuse_open_level(scanner *self)
{
    const level *inner = &self->levels[self->depth];
    self->at = inner->start;
    return inner->kind == CHOICE ? refuse(self, "this ? has no :", "write as in n < 3 ? 1 : 0.5")
                                 : refuse(self, "this bracket is never closed", "end it with )");
}

static ll_status take_separator(scanner *self)
{
    level *inner = &self->levels[self->depth];
    const char mark = *self->at;
    if (mark == ':' && inner->kind != CHOICE)
        return refuse(self, "this : has no ? before it", "write as in n < 3 ? 1 : 0.5");
    if (mark == ',' && inner->kind != ARGUMENTS)
        return refuse(self, "a comma belongs only inside min( ) and max( )",
                      "write decimals with a point, and join conditions with && or ||");
    if (mark == ')' && inner->kind == CHOICE)
        return refuse_open_level(self);
    if (mark == ')' && inner->kind == WHOLE_RULE)
        return refuse(self, "this bracket closes nothing", "remove it");
    if (mark == ')' && inner->kind == ARGUMENTS && !inner->has_comma)
        return refuse(self, "min and max need two values or more", "write as in min(n, 3)");
    inner->has_comma = true;
    inner->has_comparison = false;
    self->depth -= mark != ',';
    self->wants_value = mark != ')';
    pass_on(self, 1);
    return LL_OK;
}

static ll_status take_operator(scanner *self)
{
    level *inner = &self->levels[self->depth];
    const char mark = *self->at;
    if (strchr(":,)", mark))
        return take_separator(self);
    if (mark == '?') {
        inner->has_comparison = false;
        LL_TRY(open_level(self, CHOICE, 1));
    } else if (starts(self, "&&") || starts(self, "||")) {
        inner->has_comparison = false;
        pass_on(self, 2);
    } else if (starts(self, "==") || starts(self, "!=") ||
               (strchr("<>", mark) && !starts(self, "<>"))) {
        /* 1 < n < 3 would compare the 0 or 1 of the first test with 3, and always be true. */
        if (inner->has_comparison)
            return refuse(self, "two comparisons in a row", "join them, as in 1 < n && n < 3");
        inner->has_comparison = true;
        pass_on(self, self->at[1] == '=' ? 2 : 1);
    } else if (strchr("+-*/", mark) && !starts(self, "**")) {
        pass_on(self, 1);
    } else {
        return refuse_mark(self);
    }
    self->wants_value = true;
    return LL_OK;
}

static ll_status scan(scanner *self)
{
    for (;;) {
        self->at += strspn(self->at, BLANKS);
        if (!self->wants_value && !*self->at)
            return self->depth ? refuse_open_level(self) : LL_OK;
        LL_TRY(self->wants_value ? take_value(self) : take_operator(self));
    }
}

static bool continues_character(char byte)
{
    return (byte & 0xC0) == 0x80;
}

static void add_place(const char *text, const char *at, ll_error *error)
{
    int place = 1, shown = (int)strnlen(at, SHOWN_BYTES);
    for (; text < at; text++)
        place += !continues_character(*text);
    while (shown && continues_character(at[shown]))
        shown--;
    if (*at)
        ll_describe(&error->cause, "admit, at character %d ('%.*s%s'): %s", place, shown, at,
                    at[shown] ? "..." : "", error->cause.text);
    else
        ll_describe(&error->cause, "admit, at its end: %s", error->cause.text);
}

static ll_status find_form(ll_rule_reader *reader, const char *form, int *place, ll_error *error)
{
    for (*place = 0; *place < reader->form_count; ++*place)
        if (strcmp(reader->forms[*place], form) == 0)
            return LL_OK;
    if (reader->form_count == LL_MAX_RULE_FORMS)
        return ll_fail_advising(
            error, LL_TOO_LARGE,
            ll_say("the admit rules are past the limit of %d different forms", LL_MAX_RULE_FORMS),
            ll_say("write them alike: rules that differ only in numbers and names have one form"));
    const char *copy = ll_arena_printf(reader->arena, "%s", form);
    if (!copy)
        return ll_no_memory(error);
    reader->forms[reader->form_count++] = copy;
    return LL_OK;
}

bool ll_start_rule_reader(const ll_system *system, ll_arena *arena, ll_rule_reader *reader)
{
    *reader = (ll_rule_reader){.arena = arena};
    return ll_list_rule_names(system, arena, &reader->names);
}

ll_status ll_read_rule(ll_rule_reader *reader, int class, ll_rule_text *rule, ll_error *error)
{
    const char *text = reader->names.system->classes[class].admit;
    assert(text);
    if (strlen(text) > LL_MAX_RULE_LENGTH)
        return ll_fail_advising(error, LL_TOO_LARGE,
                                ll_say("admit is past the limit of %d bytes", LL_MAX_RULE_LENGTH),
                                ll_say("write a shorter rule"));
    scanner self = {
        .names = &reader->names, .class = class, .at = text, .wants_value = true, .error = error};
    if (scan(&self) != LL_OK) {
        add_place(text, self.at, error);
        return LL_BAD_INPUT;
    }
    ll_operand *operands = LL_NEW(reader->arena, ll_operand, self.operand_count);
    if (!operands)
        return ll_no_memory(error);
    memcpy(operands, self.operands, (size_t)self.operand_count * sizeof *operands);
    *rule = (ll_rule_text){.operands = operands, .operand_count = self.operand_count};
    return find_form(reader, self.form, &rule->form, error);
}
