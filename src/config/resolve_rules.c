/* The `parameters`, and a check of the `admit` rules that use them. */
#include "src/config/resolver.h"

#include "model/rule_text.h"

void ll_resolve_parameters(ll_resolver *self, ll_field group)
{
    ll_system *system = self->system;
    if (!ll_entry_count(group))
        return;
    system->parameters = LL_NEW(&system->arena, ll_parameter, ll_entry_count(group));
    for (int p = 0; system->parameters && p < ll_entry_count(group); p++) {
        const char *name = group.node->children[p]->key;
        const ll_field value = ll_get(self, group, name);
        ll_error error;
        ll_report_status(self->diagnostics, value.node->origin,
                         ll_check_parameter_name(name, &error), &error);
        system->parameters[system->parameter_count++] =
            (ll_parameter){ll_arena_printf(&system->arena, "%s", name), ll_number(value)};
    }
}

void ll_check_rules(ll_resolver *self, ll_field classes, ll_field parameters)
{
    const ll_system *system = self->system;
    if (!self->loading || system->arena.failed || (parameters.node && !ll_is_usable(parameters)))
        return;
    ll_rule_reader *reader = NULL;
    bool *is_used = LL_NEW(&self->scratch, bool, system->parameter_count);
    for (int k = 0; is_used && k < system->class_count && !self->diagnostics->overflowed; k++) {
        if (!system->classes[k].admit)
            continue;
        if (!reader && !((reader = LL_NEW(&self->scratch, ll_rule_reader, 1)) &&
                         ll_start_rule_reader(system, &self->scratch, reader)))
            return;
        ll_rule_text rule;
        ll_error error;
        if (!ll_report_status(self->diagnostics,
                              ll_get(self, ll_entry(classes, k), "admit").node->origin,
                              ll_read_rule(reader, k, &rule, &error), &error))
            continue;
        for (int i = 0; i < rule.operand_count; i++)
            if (rule.operands[i].kind == LL_PARAMETER_OPERAND)
                is_used[rule.operands[i].index] = true;
    }
    for (int p = 0; is_used && p < system->parameter_count; p++)
        if (parameters.node && !is_used[p] && !self->diagnostics->errors)
            ll_report_warning(self->diagnostics, parameters.node->children[p]->origin,
                              "no admit rule uses the parameter '%.60s', so it has no effect; use "
                              "it in one, or leave it out",
                              system->parameters[p].name);
}
