#include "src/size/writers.h"

#include "src/report/rounding.h"

#include <math.h>
#include <string.h>

/* Congestions within this ratio are equal. */
#define EQUAL (1 + 1e-6)

static void warn_of_relapses(const ll_size_answer *answer, ll_buffer *lines)
{
    const ll_size_findings *findings = &answer->findings;
    const int count = findings->relapse_count;
    if (!count)
        return;
    ll_buffer_printf(
        lines, "Blocking oscillates with capacity: the targets are met at %d, but fail again at",
        answer->capacity);
    for (int i = 0; i < count && i < LL_LISTED_RELAPSES; i++)
        ll_buffer_printf(lines, "%s %d",
                         i == 0           ? ""
                         : i == count - 1 ? " and"
                                          : ",",
                         findings->relapses[i]);
    if (count > LL_LISTED_RELAPSES)
        ll_buffer_printf(lines, " and %d more up to %d", count - LL_LISTED_RELAPSES,
                         findings->last_relapse);
    ll_buffer_printf(lines, ".");
    if (findings->checked_to > findings->last_relapse)
        ll_buffer_printf(lines, " They are met from %d to %d, the largest capacity tried.",
                         findings->last_relapse + 1, findings->checked_to);
    ll_buffer_printf(lines, "\n");
}

static void warn_of_truth(const ll_sizing *sizing, const ll_size_answer *answer, ll_buffer *lines)
{
    const bool is_simulated = answer->truth_source && strcmp(answer->truth_source, "exact") != 0;
    const char *advice = !is_simulated             ? "size with --exact"
                         : sizing->question.method ? "allow a margin"
                                                   : "try --method refined, or allow a margin";
    for (int k = 0; k < answer->class_count; k++) {
        const ll_sized_class *class = &answer->classes[k];
        if (class->verdict == LL_MISSED)
            ll_buffer_printf(lines,
                             "The target of %s is MISSED: the %s gives %s, above %g. The answer "
                             "rests on an approximation; %s.\n",
                             class->name, is_simulated ? "simulation" : "exact chain",
                             ll_round_value(ll_true_value(&class->truth)).text, class->target,
                             advice);
        else if (class->verdict == LL_UNDECIDED)
            ll_buffer_printf(lines,
                             "The simulation cannot tell whether %s meets its target; raise "
                             "--calls, or use --precision.\n",
                             class->name);
    }
    if (answer->is_simulation_short)
        ll_buffer_printf(lines, "The simulation or its warm-up is too short to trust; raise "
                                "--calls, and leave warmup out.\n");
    if (!answer->is_exact && !answer->truth_source)
        ll_buffer_printf(lines, "The answer rests on an approximation, and is not confirmed.\n");
}

void ll_list_size_warnings(const ll_sizing *sizing, int point, ll_buffer *lines)
{
    const ll_size_answer *answer = &sizing->answers[point];
    if (sizing->question.target > 0 && !answer->uses_common_target)
        ll_buffer_printf(lines, "--target is not used, since every class has its own.\n");
    warn_of_relapses(answer, lines);
    if (answer->findings.failing_factor > 0)
        ll_buffer_printf(lines,
                         "Blocking does not rise steadily with load: the targets fail again at the "
                         "smaller factor %s.\n",
                         ll_format_number(answer->findings.failing_factor).text);
    if (!answer->has_targets && answer->time_spread > EQUAL)
        ll_buffer_printf(lines, "No reservations block all classes in the same states here, so "
                                "blocking is not quite equal.\n");
    else if (!answer->has_targets && answer->call_spread > EQUAL)
        ll_buffer_printf(lines, "Time congestion is equal. Call congestion is not, since finite "
                                "sources arrive less often when the link is full.\n");
    warn_of_truth(sizing, answer, lines);
}

void ll_list_size_remarks(const ll_sizing *sizing, int point, ll_buffer *lines)
{
    const ll_size_answer *answer = &sizing->answers[point];
    const ll_size_findings *findings = &answer->findings;
    if (sizing->question.goal == LL_FOR_CAPACITY && !findings->relapse_count &&
        findings->checked_to > answer->capacity)
        ll_buffer_printf(lines, "The targets are also met up to %d, the largest capacity tried.\n",
                         findings->checked_to);
    if (answer->has_strided)
        ll_buffer_printf(lines,
                         "This traffic is too smooth to oscillate, so capacities that "
                         "clearly miss were tried %d steps apart.\n",
                         LL_STRIDE);
    if (findings->plain_capacity == answer->capacity)
        ll_buffer_printf(lines, "Reservation saves no capacity here.\n");
    else if (findings->plain_capacity)
        ll_buffer_printf(lines, "Without reservation the targets need a capacity of %d.\n",
                         findings->plain_capacity);
    if (findings->plain_capacity && !findings->is_proved) {
        ll_buffer_printf(lines,
                         "The capacity is the least found, and may not be the least there is");
        if (findings->searched_to)
            ll_buffer_printf(lines, ": below it, only reservations up to %d were all tried",
                             findings->searched_to);
        ll_buffer_printf(lines, ".\n");
    }
    if (*answer->caveat)
        ll_buffer_printf(lines, "Note: %s.\n", answer->caveat);
}
