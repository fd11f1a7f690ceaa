/* Reads the text of `admit` rules. Only what passes here reaches the evaluator in model/rule.c. */
#ifndef LL_MODEL_RULE_TEXT_H
#define LL_MODEL_RULE_TEXT_H

#include "model/rule_names.h"

enum {
    LL_MAX_RULE_LENGTH = 2000, /* bytes */
    LL_MAX_RULE_NESTING = 32,  /* brackets, and choices between ? and : */
    LL_MAX_RULE_FORMS = 1000,  /* in one system */
    LL_MAX_OPERANDS = (LL_MAX_RULE_LENGTH + 1) / 2
};

/* A rule's form is its text with the numbers and names replaced by slots: "n < 4" and
 * "j2 < t" both have the form "Aa<Ab". Rules of one form share their compiled code. */
typedef struct {
    int form; /* among the reader's forms */
    const ll_operand *operands;
    int operand_count; /* one for each slot */
} ll_rule_text;

typedef struct {
    ll_rule_names names;
    const char *forms[LL_MAX_RULE_FORMS];
    int form_count;
    ll_arena *arena;
} ll_rule_reader;

/* False when out of memory. All that the reader gives lives in the arena. */
bool ll_start_rule_reader(const ll_system *system, ll_arena *arena, ll_rule_reader *reader);

/* Reads the rule of a class that has one. A mistake is LL_BAD_INPUT, with its place. */
ll_status ll_read_rule(ll_rule_reader *reader, int class, ll_rule_text *rule, ll_error *error);

typedef struct {
    char text[3];
} ll_slot_name;

ll_slot_name ll_name_slot(int slot);

#endif
