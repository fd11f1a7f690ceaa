#include "src/size/writers.h"

#include "src/report/grid.h"
#include "src/report/report.h"
#include "src/report/rounding.h"
#include "src/truth/writing.h"

#include <math.h>
#include <string.h>

static const char *const goals[] = {
    [LL_FOR_CAPACITY] = "capacity", [LL_FOR_LOAD] = "load", [LL_FOR_RESERVATION] = "reservation"};
static const char *const headings[] = {
    [LL_FOR_CAPACITY] = "The least capacity that meets every target",
    [LL_FOR_LOAD] = "The largest factor on all loads that meets every target",
    [LL_FOR_RESERVATION] = "The reservations that meet every target on the least capacity"};
static const char *const verdicts[] = {[LL_NO_TARGET] = "",
                                       [LL_MET] = "met",
                                       [LL_MISSED] = "missed",
                                       [LL_UNDECIDED] = "undecided",
                                       [LL_UNCONFIRMED] = "unconfirmed"};

ll_status ll_write_size_csv(FILE *out, const void *content, ll_error *error)
{
    (void)error;
    const ll_sizing *sizing = ((const ll_size_report *)content)->sizing;
    fputs("point,key,value\n", out);
    for (int p = 0; p < sizing->point_count; p++) {
        const ll_size_answer *answer = &sizing->answers[p];
        for (int s = 0; s < answer->setting_count; s++) {
            fprintf(out, "%d,", p + 1);
            ll_write_csv_text(out, answer->settings[s].key);
            fprintf(out, ",%s\n", ll_format_number(answer->settings[s].value).text);
        }
    }
    return LL_OK;
}

static json_t *class_json(const ll_sized_class *class)
{
    return json_pack("{ss so so so so so so}", "name", class->name, "target",
                     ll_json_number(class->target > 0 ? class->target : NAN), "call_congestion",
                     ll_json_number(class->blocking), "truth",
                     ll_json_number(ll_true_value(&class->truth)), "ci_low",
                     ll_json_number(class->truth.ci_low), "ci_high",
                     ll_json_number(class->truth.ci_high), "verdict",
                     class->target > 0 ? json_string(verdicts[class->verdict]) : json_null());
}

static json_t *notes_json(const ll_sizing *sizing, int point)
{
    ll_buffer lines = {0};
    ll_list_size_warnings(sizing, point, &lines);
    ll_list_size_remarks(sizing, point, &lines);
    json_t *notes = lines.failed ? NULL : json_array();
    for (const char *line = ll_buffer_text(&lines); notes && *line; line = strchr(line, '\n') + 1)
        notes = ll_json_append(notes, json_stringn(line, strcspn(line, "\n")));
    ll_buffer_free(&lines);
    return notes;
}

static json_t *answer_json(const ll_sizing *sizing, int point)
{
    const ll_size_answer *answer = &sizing->answers[point];
    const ll_size_findings *findings = &answer->findings;
    json_t *settings = json_object(), *classes = json_array(), *relapses = json_array();
    for (int s = 0; s < answer->setting_count; s++) {
        const double value = answer->settings[s].value;
        settings =
            ll_json_with(settings, answer->settings[s].key,
                         sizing->question.goal == LL_FOR_LOAD ? ll_json_number(value)
                                                              : json_integer((json_int_t)value));
    }
    for (int k = 0; k < answer->class_count; k++)
        classes = ll_json_append(classes, class_json(&answer->classes[k]));
    for (int i = 0; i < findings->relapse_count && i < LL_LISTED_RELAPSES; i++)
        relapses = ll_json_append(relapses, json_integer(findings->relapses[i]));
    if (findings->failing_factor > 0)
        relapses = ll_json_append(relapses, json_real(findings->failing_factor));
    return json_pack("{si so so ss sb so so so so so}", "point", point + 1, "axes",
                     ll_json_axes(&sizing->scenario->sweep, point), "answer", settings, "method",
                     answer->method, "is_exact", answer->is_exact, "truth_source",
                     answer->truth_source ? json_string(answer->truth_source) : json_null(),
                     "classes", classes, "fails_again_at", relapses, "fails_last_at",
                     findings->last_relapse ? json_integer(findings->last_relapse) : json_null(),
                     "notes", notes_json(sizing, point));
}

ll_status ll_write_size_json(FILE *out, const void *content, ll_error *error)
{
    const ll_size_report *report = content;
    const ll_sizing *sizing = report->sizing;
    ll_json_writer stream = {.out = out};
    ll_start_stamped_json(&stream, report->stamp, sizing->scenario);
    ll_json_put(&stream, ",\n\"for\": ", json_string(goals[sizing->question.goal]));
    for (int p = 0; p < sizing->point_count && !stream.failed; p++)
        ll_json_put(&stream, p ? ",\n  " : ",\n\"points\": [\n  ", answer_json(sizing, p));
    ll_json_put_text(&stream, "]}\n");
    return ll_json_status(&stream, error);
}

static void add_classes(const ll_size_answer *answer, ll_grid *grid)
{
    char method[64];
    snprintf(method, sizeof method, "%s%s", answer->method,
             !answer->is_exact                      ? " (approximate)"
             : strcmp(answer->method, "exact") != 0 ? " (exact)"
                                                    : " chain");
    const char *source = answer->truth_source ? answer->truth_source : "";
    ll_grid_line(grid,
                 (const char *[]){"call congestion", answer->has_targets ? "target" : "", method,
                                  strcmp(source, "exact") ? source : "exact chain", "", ""});
    for (int k = 0; k < answer->class_count; k++) {
        const ll_sized_class *class = &answer->classes[k];
        char target[32] = "";
        if (class->target > 0)
            snprintf(target, sizeof target, "%g", class->target);
        const ll_number_text blocking = ll_round_value(class->blocking);
        const ll_number_text truth = ll_round_value(ll_true_value(&class->truth));
        const ll_number_text interval = ll_round_interval(&class->truth);
        ll_grid_line(grid, (const char *[]){class->name, target, blocking.text, truth.text,
                                            interval.text, verdicts[class->verdict]});
    }
}

static void print_answer(FILE *out, const ll_sizing *sizing, int point, ll_buffer *text)
{
    const ll_size_answer *answer = &sizing->answers[point];
    ll_name_point(&sizing->scenario->sweep, point, text);
    for (int s = 0; s < answer->setting_count; s++)
        ll_buffer_printf(text, "%s  %s = %s", text->size ? "\n" : "", answer->settings[s].key,
                         ll_format_number(answer->settings[s].value).text);
    ll_print_paragraph(out, text);
    ll_grid grid = {.alignments = "nrrrjl"};
    add_classes(answer, &grid);
    grid.out = out;
    fputc('\n', out);
    add_classes(answer, &grid);
    ll_list_size_warnings(sizing, point, text);
    ll_list_size_remarks(sizing, point, text);
    ll_print_paragraph(out, text);
}

ll_status ll_write_size_table(FILE *out, const void *content, ll_error *error)
{
    const ll_sizing *sizing = ((const ll_size_report *)content)->sizing;
    ll_print_wrapped(out, sizing->scenario->title, 2);
    fprintf(out, "%s\n",
            sizing->answers->has_targets ? headings[sizing->question.goal]
                                         : "The reservations that equalise blocking");
    ll_buffer text = {0};
    for (int p = 0; p < sizing->point_count && !ferror(out); p++)
        print_answer(out, sizing, p, &text);
    const bool failed = text.failed;
    ll_buffer_free(&text);
    return failed ? ll_no_memory(error) : LL_OK;
}
