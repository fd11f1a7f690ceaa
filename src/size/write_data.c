/* A sizing as CSV and JSON. */
#include "src/size/remarks.h"

#include "src/truth/writing.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* An axis called "key" or "value" must not hide the answer's own column. */
static void put_header(ll_cells *cells, const ll_sweep *sweep)
{
    ll_put_names(cells, "point,key,value");
    for (int a = 0; a < sweep->axis_count; a++) {
        const char *name = sweep->axes[a].name;
        const bool clashes = !strcasecmp(name, "key") || !strcasecmp(name, "value");
        ll_put_text(cells, clashes ? ll_say("sweep.%s", name).text : name);
    }
    ll_end_line(cells);
}

ll_status ll_list_sizing(ll_cells *cells, const void *content, ll_error *error)
{
    (void)error;
    const ll_sizing *sizing = content;
    put_header(cells, &sizing->scenario->sweep);
    for (int p = 0; p < sizing->point_count && !cells->failed; p++) {
        const ll_setting_list *settings = &sizing->answers[p].settings;
        for (int s = 0; s < settings->count; s++) {
            const ll_setting *setting = &settings->entries[s];
            ll_put_whole(cells, p + 1);
            ll_put_text(cells, setting->key);
            (setting->is_whole ? ll_put_whole : ll_put_number)(cells, setting->value);
            ll_put_axes(cells, &sizing->scenario->sweep, p);
            ll_end_line(cells);
        }
    }
    return LL_OK;
}

ll_status ll_write_sizing_csv(FILE *out, const void *content, ll_error *error)
{
    return ll_list_sizing(&(ll_cells){.out = out}, content, error);
}

static json_t *class_json(const ll_sized_class *class)
{
    return json_pack(
        "{ss so so so so so so}", "name", class->name, "target",
        ll_json_number(class->target > 0 ? class->target : NAN), "call_congestion",
        ll_json_number(class->blocking), "truth", ll_json_number(ll_true_value(&class->truth)),
        "ci_low", ll_json_number(class->truth.ci_low), "ci_high",
        ll_json_number(class->truth.ci_high), "verdict",
        class->target > 0 ? json_string(ll_verdict_word(class->verdict)) : json_null());
}

static json_t *notes_json(const ll_sizing *sizing, int point)
{
    ll_buffer lines = {0};
    ll_list_size_warnings(sizing, point, true, &lines);
    ll_list_size_remarks(sizing, point, &lines);
    json_t *notes = lines.failed ? NULL : json_array();
    for (const char *line = ll_buffer_text(&lines); notes && *line; line = strchr(line, '\n') + 1)
        notes = ll_json_append(notes, json_stringn(line, strcspn(line, "\n")));
    ll_buffer_free(&lines);
    return notes;
}

static json_t *settings_json(const ll_setting_list *settings)
{
    json_t *made = json_object();
    for (const ll_setting *each = settings->entries; each < settings->entries + settings->count;
         each++)
        made = ll_json_with(made, each->key,
                            each->is_whole ? json_integer((json_int_t)each->value)
                                           : ll_json_number(each->value));
    return made;
}

static json_t *relapses_json(const ll_sizing *sizing, const ll_size_findings *findings)
{
    json_t *relapses = json_array();
    for (int i = 0; i < findings->relapse_count && i < LL_LISTED_RELAPSES; i++)
        relapses = ll_json_append(relapses, json_integer(findings->relapses[i]));
    if (findings->failing_amount == 0)
        return relapses;
    return ll_json_append(relapses, sizing->question.goal == LL_FOR_SOURCES
                                        ? json_integer((json_int_t)findings->failing_amount)
                                        : json_real(findings->failing_amount));
}

static json_t *simulation_json(const ll_size_answer *answer)
{
    const ll_settings *settings = &answer->simulation;
    if (!answer->is_simulated)
        return json_null();
    return json_pack("{ss si sI so sf}", "engine", ll_engine_of(settings->engine)->name,
                     "replications", settings->replications, "calls", (json_int_t)settings->calls,
                     "seed", ll_json_seed(settings->seed), "confidence", settings->confidence);
}

static json_t *answer_json(const ll_sizing *sizing, int point)
{
    const ll_size_answer *answer = &sizing->answers[point];
    const ll_size_findings *findings = &answer->findings;
    json_t *classes = json_array();
    for (int k = 0; k < answer->class_count; k++)
        classes = ll_json_append(classes, class_json(&answer->classes[k]));
    const ll_setting_list *by_formula = ll_formula_settings(answer);
    return json_pack(
        "{si so so so ss sb so so so so so so}", "point", point + 1, "axes",
        ll_json_axes(&sizing->scenario->sweep, point), "answer", settings_json(&answer->settings),
        "formula_answer", by_formula ? settings_json(by_formula) : json_null(), "method",
        answer->method, "is_exact", answer->is_exact, "truth_source",
        answer->has_truth ? json_string(ll_truth_source(answer->is_simulated)) : json_null(),
        "simulation", simulation_json(answer), "classes", classes, "fails_again_at",
        relapses_json(sizing, findings), "fails_last_at",
        findings->last_relapse ? json_integer(findings->last_relapse) : json_null(), "notes",
        notes_json(sizing, point));
}

ll_status ll_write_sizing_json(FILE *out, const void *content, ll_error *error)
{
    const ll_sizing *sizing = content;
    ll_json_writer stream = {.out = out};
    ll_start_stamped_json(&stream, sizing->stamp.text, sizing->scenario);
    ll_json_put(&stream, ",\n\"for\": ", json_string(ll_size_goal_names[sizing->question.goal]));
    for (int p = 0; p < sizing->point_count && !stream.failed; p++)
        ll_json_put(&stream, p ? ",\n  " : ",\n\"points\": [\n  ", answer_json(sizing, p));
    ll_json_put_text(&stream, "]}\n");
    return ll_json_status(&stream, error);
}

/* A table has them in place. */
void ll_list_sizing_warnings(const ll_sizing *sizing, ll_writer *writer, ll_buffer *lines)
{
    if (writer == ll_write_sizing_csv || writer == ll_write_sizing_json)
        ll_list_all_size_warnings(sizing, true, lines);
}
