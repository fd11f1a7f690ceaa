#include "src/size/remarks.h"

#include "src/report/rounding.h"

#include <math.h>
#include <string.h>

/* Congestions within this ratio are equal. */
#define EQUAL (1 + 1e-6)
/* A formula that is this many times the truth overstates it. */
#define OVERSTATED 1.01

enum { MOST_WARNINGS = 10 };

const char *ll_verdict_word(ll_verdict verdict)
{
    static const char *const words[] = {[LL_NO_TARGET] = "",
                                        [LL_MET] = "met",
                                        [LL_MISSED] = "missed",
                                        [LL_UNDECIDED] = "undecided",
                                        [LL_UNCONFIRMED] = "unconfirmed"};
    return words[verdict];
}

/* What the search learnt of other capacities is then worth nothing, and would contradict it. */
static bool is_in_doubt(const ll_size_answer *answer)
{
    const ll_verdict verdict = ll_tightest_class(answer)->verdict;
    return verdict == LL_MISSED || verdict == LL_UNDECIDED;
}

/* Whether the search that gave the answer went by an approximate formula. */
static bool rests_on_approximation(const ll_size_answer *answer)
{
    return answer->is_by_formula && !answer->is_exact && !answer->first.settings.count;
}

static void warn_of_relapses(const ll_size_answer *answer, ll_buffer *lines)
{
    const ll_size_findings *findings = &answer->findings;
    const int count = findings->relapse_count;
    if (!count)
        return;
    ll_buffer_printf(
        lines, "Blocking oscillates with capacity: %sthe targets are met at %d, but fail again at",
        rests_on_approximation(answer) ? "by the formula, " : "", answer->capacity);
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

static const char *truth_name(bool is_simulated)
{
    return is_simulated ? "simulation" : "exact chain";
}

static ll_message advise_truth(const ll_size_question *question, const ll_size_answer *answer)
{
    return ll_say("Size with %s%s.", answer->is_simulated ? "--simulate" : "--exact",
                  question->method ? " in place of --method" : "");
}

static void warn_of_correction(const ll_sizing *sizing, const ll_size_answer *answer,
                               ll_buffer *lines)
{
    const ll_first_answer *first = &answer->first;
    if (!first->settings.count)
        return;
    const ll_sized_class *class = &first->failed;
    const ll_setting *leading = &first->settings.entries[first->settings.leading];
    const ll_number_text truth = ll_round_value(ll_true_value(&class->truth));
    ll_buffer_printf(lines, "The formula gives %s = %s%s, but there the %s ", leading->key,
                     ll_show_setting(leading->value).text,
                     sizing->question.goal == LL_FOR_RESERVATION ? " with its own reservations"
                                                                 : "",
                     truth_name(first->is_simulated));
    if (sizing->question.goal == LL_FOR_OFFERED)
        ll_buffer_printf(lines, "has %s carry %s erlangs.", class->name,
                         ll_round_value(first->carried).text);
    else if (class->verdict == LL_MISSED)
        ll_buffer_printf(lines, "gives %s a blocking of %s, above %g.", class->name, truth.text,
                         class->target);
    else
        ll_buffer_printf(lines, "cannot tell whether %s is within %g: it gives %s %s.", class->name,
                         class->target, truth.text, ll_round_interval(&class->truth).text);
    ll_buffer_printf(
        lines, " The search went on, and the %s confirms %s.\n", truth_name(answer->is_simulated),
        ll_show_setting(answer->settings.entries[answer->settings.leading].value).text);
}

static void warn_of_verdicts(const ll_sizing *sizing, const ll_size_answer *answer,
                             ll_buffer *lines)
{
    const char *advice = sizing->question.goal == LL_FOR_LOAD && !answer->is_unresolved
                             ? "--simulate finds a load that it can confirm"
                             : "raise --calls, or use --precision";
    int count = 0;
    for (int k = 0; k < answer->class_count; k++) {
        const ll_sized_class *class = &answer->classes[k];
        if ((class->verdict != LL_MISSED && class->verdict != LL_UNDECIDED) ||
            ++count > MOST_WARNINGS)
            continue;
        if (class->verdict == LL_MISSED)
            ll_buffer_printf(lines, "The target of %s is MISSED: the %s gives %s, above %g.\n",
                             class->name, truth_name(answer->is_simulated),
                             ll_round_value(ll_true_value(&class->truth)).text, class->target);
        else
            ll_buffer_printf(lines, "The simulation cannot tell whether %s meets its target; %s.\n",
                             class->name, advice);
    }
    if (count > MOST_WARNINGS)
        ll_buffer_printf(lines, "%d more classes are missed or undecided.\n",
                         count - MOST_WARNINGS);
    if (answer->obstacle)
        ll_buffer_printf(lines,
                         "The answer rests on an approximation that the check does not bear out, "
                         "and the search could not go on: %s.\n",
                         answer->obstacle);
    if (answer->has_two_states)
        ll_buffer_printf(lines, "The network may have a second, congested state here, which a "
                                "simulation may never see. Allow a margin, or reserve units "
                                "against the alternatives.\n");
    if (answer->is_simulated && sizing->question.goal == LL_FOR_OFFERED)
        ll_buffer_printf(lines, "These loads give the carried loads only to within the "
                                "simulation's noise; raise --calls for more digits.\n");
    if (answer->is_simulation_short)
        ll_buffer_printf(lines, "The simulation or its warm-up is too short to trust; raise "
                                "--calls, and leave warmup out.\n");
    if (!answer->is_exact && !answer->has_truth)
        ll_buffer_printf(lines, "The answer rests on an approximation, and is not confirmed.\n");
}

static void warn_of_equality(const ll_size_answer *answer, ll_buffer *lines)
{
    if (answer->time_spread > EQUAL)
        ll_buffer_printf(lines, "No reservations block all classes in the same states here, so "
                                "blocking is not quite equal.\n");
    else if (answer->call_spread > EQUAL)
        ll_buffer_printf(lines, "Time congestion is equal. Call congestion is not, since only "
                                "single Poisson calls find the link as it is on average.\n");
}

void ll_list_size_warnings(const ll_sizing *sizing, int point, bool has_correction,
                           ll_buffer *lines)
{
    const ll_size_answer *answer = &sizing->answers[point];
    const ll_size_goal goal = sizing->question.goal;
    if (sizing->question.target > 0 && !answer->uses_common_target)
        ll_buffer_printf(lines, "--target is not used%s.\n",
                         goal == LL_FOR_OFFERED ? " by --for offered"
                                                : ", since every class has its own");
    if (has_correction)
        warn_of_correction(sizing, answer, lines);
    if (answer->lean_capacity && answer->lean_capacity < answer->capacity)
        ll_buffer_printf(lines, "By the exact chain, a capacity of %d is enough. %s\n",
                         answer->lean_capacity, advise_truth(&sizing->question, answer).text);
    if (!is_in_doubt(answer))
        warn_of_relapses(answer, lines);
    if (answer->findings.failing_amount > 0)
        ll_buffer_printf(lines,
                         "Blocking does not rise steadily with load: the targets fail again at the "
                         "smaller %s %s.\n",
                         goal == LL_FOR_LOAD ? "factor" : "number",
                         ll_format_number(answer->findings.failing_amount).text);
    if (goal == LL_FOR_RESERVATION && !answer->has_targets)
        warn_of_equality(answer, lines);
    warn_of_verdicts(sizing, answer, lines);
}

void ll_list_all_size_warnings(const ll_sizing *sizing, bool has_correction, ll_buffer *lines)
{
    ll_buffer own = {0};
    int warned = 0;
    for (int p = 0; p < sizing->point_count; p++) {
        ll_buffer_clear(&own);
        ll_list_size_warnings(sizing, p, has_correction, &own);
        if (!own.size || own.failed || ++warned > MOST_WARNINGS)
            continue;
        for (const char *line = own.bytes; *line; line = strchr(line, '\n') + 1) {
            if (sizing->point_count > 1)
                ll_buffer_printf(lines, "point %d: ", p + 1);
            ll_buffer_add(lines, line, strcspn(line, "\n") + 1);
        }
    }
    if (warned > MOST_WARNINGS)
        ll_buffer_printf(lines,
                         "%d more points have warnings; JSON and the table with --all show them\n",
                         warned - MOST_WARNINGS);
    lines->failed |= own.failed;
    ll_buffer_free(&own);
}

static void remark_on_capacities(const ll_size_answer *answer, ll_buffer *lines)
{
    const ll_size_findings *findings = &answer->findings;
    if (!findings->relapse_count && findings->checked_to > answer->capacity)
        ll_buffer_printf(lines, "%s targets are also met up to %d, the largest capacity tried.\n",
                         rests_on_approximation(answer) ? "By the formula, the" : "The",
                         findings->checked_to);
    if (findings->has_strided)
        ll_buffer_printf(lines,
                         "This traffic is too smooth to oscillate, so capacities that "
                         "clearly miss were tried %d steps apart.\n",
                         LL_STRIDE);
    if (findings->has_homed && findings->tried_from)
        ll_buffer_printf(lines,
                         "Each trial is slow, so the search aimed at the answer. Below %d, not "
                         "every capacity was tried.\n",
                         findings->tried_from);
}

/* Of the class that decided the formula's answer. */
static bool is_overstated(const ll_size_answer *answer)
{
    const ll_sized_class *binding = NULL;
    for (int c = 0; c < answer->class_count; c++) {
        const ll_sized_class *class = &answer->classes[c];
        if (class->target > 0 &&
            (!binding || class->blocking / class->target > binding->blocking / binding->target))
            binding = class;
    }
    return binding &&
           binding->blocking >
               OVERSTATED * (answer->is_simulated ? binding->truth.ci_high : binding->truth.exact);
}

/* Where the look below the answer was made, it has the last word. */
static void remark_on_caution(const ll_size_question *question, const ll_size_answer *answer,
                              ll_buffer *lines)
{
    static const char *const gains[LL_SIZE_GOALS] = {[LL_FOR_CAPACITY] = "a smaller capacity",
                                                     [LL_FOR_LOAD] = "a larger load",
                                                     [LL_FOR_SOURCES] = "more sources"};
    if (rests_on_approximation(answer) && gains[question->goal] && !answer->lean_capacity &&
        is_overstated(answer))
        ll_buffer_printf(lines, "The formula overstates blocking here, so %s may do. %s\n",
                         gains[question->goal], advise_truth(question, answer).text);
}

static void remark_on_reservations(const ll_size_answer *answer, ll_buffer *lines)
{
    const ll_size_findings *findings = &answer->findings;
    const char *start = rests_on_approximation(answer) ? "By the formula, without" : "Without";
    if (findings->plain_capacity == answer->capacity)
        ll_buffer_printf(lines, "Reservation saves no capacity here.\n");
    else if (findings->plain_capacity)
        ll_buffer_printf(lines, "%s reservation the targets need a capacity of %d.\n", start,
                         findings->plain_capacity);
    if (!answer->has_targets || findings->is_proved)
        return;
    ll_buffer_printf(lines, "The capacity is the least found, and may not be the least there is");
    if (findings->searched_to)
        ll_buffer_printf(lines, ": below it, only reservations up to %d were all tried",
                         findings->searched_to);
    ll_buffer_printf(lines, ".\n");
}

void ll_list_size_remarks(const ll_sizing *sizing, int point, ll_buffer *lines)
{
    const ll_size_answer *answer = &sizing->answers[point];
    const ll_size_goal goal = sizing->question.goal;
    if (!is_in_doubt(answer)) {
        remark_on_caution(&sizing->question, answer, lines);
        remark_on_capacities(answer, lines);
    }
    if (!is_in_doubt(answer) && goal == LL_FOR_RESERVATION)
        remark_on_reservations(answer, lines);
    if (answer->findings.has_homed && (goal == LL_FOR_LOAD || goal == LL_FOR_SOURCES))
        ll_buffer_printf(lines, "The search aimed at the answer, and takes it that much more "
                                "traffic does not meet the targets again.\n");
    if (answer->is_simulated) {
        const ll_settings *settings = &answer->simulation;
        ll_buffer_printf(lines,
                         "Simulated by the %s engine: %d x %s calls, with %g%% intervals.%s\n",
                         ll_engine_of(settings->engine)->name, settings->replications,
                         ll_format_count((double)settings->calls).text, 100 * settings->confidence,
                         answer->has_targets && !rests_on_approximation(answer)
                             ? " A trial counts only if its whole interval meets the target."
                             : "");
    }
    if (*answer->caveat)
        ll_buffer_printf(lines, "Note: %s.\n", answer->caveat);
}
