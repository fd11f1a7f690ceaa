/* muparser evaluates the rules that model/rule_text.c has checked. Even their constants reach it as
 * variables, called slots. Its optimiser would fold constants wrongly: it cuts the operands of &&
 * to whole numbers, and rounds (n + 1) / 3 differently. */
#include "model/rule.h"

#include "model/headroom.h"
#include "model/rule_text.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstrict-prototypes"
#include <muParserDLL.h>
#pragma GCC diagnostic pop

/* Upper bounds on what muparser allocates to compile a form, and for each byte of it. */
enum {
    COMPILING_BLOCKS = 400,
    COMPILING_BYTES = 64 << 10,
    BLOCKS_PER_BYTE = 1,
    BYTES_PER_BYTE = 512
};

enum { SHOWN_INPUTS = 12 };

typedef struct {
    ll_rule_text text;
    ll_rule_inputs inputs;
} class_rule;

struct ll_rules {
    const ll_system *system;
    class_rule *of_class;
    muParserHandle_t parsers[LL_MAX_RULE_FORMS];
    double slots[LL_MAX_OPERANDS];
    ll_arena arena;
};

/* muparser's own min and max keep or drop a NaN by its place among the values. */
static double least_of(const double *values, int count)
{
    double least = values[0];
    for (int i = 1; i < count; i++)
        least = values[i] < least || isnan(values[i]) ? values[i] : least;
    return least;
}

static double most_of(const double *values, int count)
{
    double most = values[0];
    for (int i = 1; i < count; i++)
        most = values[i] > most || isnan(values[i]) ? values[i] : most;
    return most;
}

static ll_status compile(ll_rules *rules, const char *form, int slots, muParserHandle_t *compiled,
                         ll_error *error)
{
    if (!ll_has_headroom(COMPILING_BLOCKS + BLOCKS_PER_BYTE * strlen(form),
                         COMPILING_BYTES + BYTES_PER_BYTE * strlen(form)))
        return ll_no_memory(error);
    muParserHandle_t parser = *compiled = mupCreate(muBASETYPE_FLOAT);
    mupClearConst(parser);
    mupClearFun(parser);
    mupDefineMultFun(parser, "min", least_of, false);
    mupDefineMultFun(parser, "max", most_of, false);
    for (int slot = 0; slot < slots; slot++)
        mupDefineVar(parser, ll_name_slot(slot).text, &rules->slots[slot]);
    mupSetExpr(parser, form);
    mupEval(parser); /* the first evaluation compiles, and later ones allocate nothing */
    if (mupError(parser))
        return ll_fail(error, LL_FAILED, "muparser could not compile a rule (its error %d)",
                       mupGetErrorCode(parser));
    return LL_OK;
}

static const int *list_inputs(const ll_rule_text *text, int kind, ll_arena *arena, int *count)
{
    int *list = LL_NEW(arena, int, text->operand_count);
    for (int i = 0; list && i < text->operand_count; i++) {
        bool is_new = (int)text->operands[i].kind == kind;
        for (int earlier = 0; is_new && earlier < *count; earlier++)
            is_new = list[earlier] != text->operands[i].index;
        if (is_new)
            list[(*count)++] = text->operands[i].index;
    }
    return list;
}

static ll_status read_rules(ll_rules *rules, ll_error *error)
{
    const ll_system *system = rules->system;
    ll_arena *arena = &rules->arena;
    ll_rule_reader reader;
    rules->of_class = LL_NEW(arena, class_rule, system->class_count);
    if (!rules->of_class || !ll_start_rule_reader(system, arena, &reader))
        return ll_no_memory(error);
    for (int k = 0; k < system->class_count; k++) {
        if (!system->classes[k].admit)
            continue;
        ll_rule_text *text = &rules->of_class[k].text;
        ll_rule_inputs *inputs = &rules->of_class[k].inputs;
        LL_TRY(ll_read_rule(&reader, k, text, error));
        inputs->classes = list_inputs(text, LL_CALLS_OPERAND, arena, &inputs->class_count);
        inputs->links = list_inputs(text, LL_OCCUPANCY_OPERAND, arena, &inputs->link_count);
        if (!rules->parsers[text->form])
            LL_TRY(compile(rules, reader.forms[text->form], text->operand_count,
                           &rules->parsers[text->form], error));
    }
    return arena->failed ? ll_no_memory(error) : LL_OK;
}

ll_status ll_rules_open(const ll_system *system, ll_rules **rules, ll_error *error)
{
    *rules = NULL;
    bool has_rule = false;
    for (int k = 0; k < system->class_count; k++)
        has_rule |= system->classes[k].admit != NULL;
    if (!has_rule)
        return LL_OK;
    ll_rules *opened = calloc(1, sizeof *opened);
    if (!opened)
        return ll_no_memory(error);
    opened->system = system;
    const ll_status status = read_rules(opened, error);
    if (status == LL_OK)
        *rules = opened;
    else
        ll_rules_close(opened);
    return status;
}

void ll_rules_close(ll_rules *rules)
{
    if (!rules)
        return;
    for (int form = 0; form < LL_MAX_RULE_FORMS && rules->parsers[form]; form++)
        mupRelease(rules->parsers[form]);
    ll_arena_free(&rules->arena);
    free(rules);
}

ll_rule_inputs ll_inputs_of_rule(const ll_rules *rules, int class)
{
    return rules ? rules->of_class[class].inputs : (ll_rule_inputs){0};
}

__attribute__((cold, noinline)) static ll_status refuse_value(const ll_rules *rules, int class,
                                                              const int *calls,
                                                              const int *occupancy, double value,
                                                              ll_error *error)
{
    const ll_rule_inputs *inputs = &rules->of_class[class].inputs;
    const int count = inputs->class_count + inputs->link_count;
    ll_message state = {"in every state"};
    for (int i = 0; i < count && i < SHOWN_INPUTS; i++) {
        const bool is_class = i < inputs->class_count;
        const int index = is_class ? inputs->classes[i] : inputs->links[i - inputs->class_count];
        ll_describe(&state, "%s %c%d = %d", i ? ll_say("%s,", state.text).text : "in the state",
                    is_class ? 'n' : 'j', index + 1, is_class ? calls[index] : occupancy[index]);
    }
    ll_message shown = isnan(value) ? ll_say("no number (as 0 / 0 does)") : ll_say("%.15g", value);
    if (value > 1 && strtod(shown.text, NULL) == 1)
        shown = ll_say("%.17g", value);
    return ll_fail_advising(
        error, LL_BAD_INPUT,
        ll_say("the admit rule of class '%.80s' gives %s %s%s, but a probability lies in [0, 1]",
               rules->system->classes[class].name, shown.text, state.text,
               count > SHOWN_INPUTS ? ", ..." : ""),
        ll_say(isnan(value) ? "test the divisor first, as in j > 0 ? n / j : 1"
                            : "bound the rule, as in min(1, max(0, ...))"));
}

ll_status ll_rule_chance(ll_rules *rules, int class, const int *calls, const int *occupancy,
                         double *chance, ll_error *error)
{
    const ll_rule_text *text = &rules->of_class[class].text;
    assert(text->operand_count > 0);
    for (int slot = 0; slot < text->operand_count; slot++) {
        const ll_operand *operand = &text->operands[slot];
        rules->slots[slot] = operand->kind == LL_CALLS_OPERAND       ? calls[operand->index]
                             : operand->kind == LL_OCCUPANCY_OPERAND ? occupancy[operand->index]
                                                                     : operand->value;
    }
    const double value = mupEval(rules->parsers[text->form]);
    if (!(value >= 0 && value <= 1))
        return refuse_value(rules, class, calls, occupancy, value, error);
    *chance = value + 0.0; /* adding 0 turns -0 into 0 */
    return LL_OK;
}
