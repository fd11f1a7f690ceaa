/* Reading an answer. */
#include "src/api/answer.h"

#include "src/figures/labels.h"

#include <stdlib.h>
#include <string.h>

static void add_label(losslab_answer *answer, const char *name, const char *text)
{
    ll_buffer_add(&answer->labels, &(ll_answer_label){name, text}, sizeof(ll_answer_label));
}

static void list_labels(losslab_answer *answer)
{
    ll_arena *arena = &answer->options.arena;
    const ll_sweep *sweep = &answer->scenario.sweep;
    for (int a = 0; a < sweep->axis_count; a++)
        add_label(answer, sweep->axes[a].name, ll_axis_title(&sweep->axes[a], arena));
    for (ll_measure measure = 0; measure < LL_MEASURES; measure++)
        if (!ll_is_numbered(measure))
            add_label(answer, ll_measure_table[measure].name,
                      ll_quantity_title(&(ll_figure_request){.measure = measure}, arena));
}

ll_status ll_finish_answer(losslab_answer *answer, ll_error *error)
{
    LL_TRY(answer->list(&answer->cells, answer->content, error));
    list_labels(answer);
    const bool failed =
        answer->cells.failed || answer->labels.failed || answer->options.arena.failed;
    return failed ? ll_no_memory(error) : LL_OK;
}

void losslab_answer_free(losslab_answer *answer)
{
    if (!answer)
        return;
    ll_buffer_free(&answer->labels);
    ll_cells_free(&answer->cells);
    ll_buffer_free(&answer->outline);
    ll_sizing_free(&answer->sizing);
    ll_scoring_free(&answer->scoring);
    ll_results_free(&answer->results);
    ll_scenario_free(&answer->scenario);
    ll_arena_free(&answer->options.arena);
    free(answer);
}

losslab_status losslab_answer_write(const losslab_answer *answer, losslab_format format, FILE *out)
{
    const bool is_known = (unsigned)format < LL_PUBLIC_FORMATS;
    return ll_write_for_caller(is_known ? answer->writers[format] : NULL, answer->content, out);
}

int losslab_answer_rows(const losslab_answer *answer)
{
    return answer->cells.lines - 1;
}

const char *losslab_answer_column(const losslab_answer *answer, int column)
{
    const ll_column *found = ll_column_at(&answer->cells, column);
    return found ? found->name : NULL;
}

losslab_cells losslab_answer_cells(const losslab_answer *answer, int column)
{
    static const losslab_cells kinds[] = {[LL_CELL_WHOLE] = LOSSLAB_WHOLES,
                                          [LL_CELL_NUMBER] = LOSSLAB_NUMBERS,
                                          [LL_CELL_TEXT] = LOSSLAB_TEXTS};
    const ll_column *found = ll_column_at(&answer->cells, column);
    return found ? kinds[found->kind] : LOSSLAB_WHOLES;
}

const double *losslab_answer_numbers(const losslab_answer *answer, int column)
{
    const ll_column *found = ll_column_at(&answer->cells, column);
    return found ? (const double *)found->numbers.bytes : NULL;
}

const char *const *losslab_answer_texts(const losslab_answer *answer, int column)
{
    const ll_column *found = ll_column_at(&answer->cells, column);
    return found && found->kind == LL_CELL_TEXT ? (const char *const *)found->texts.bytes : NULL;
}

const char *losslab_answer_label(const losslab_answer *answer, const char *name)
{
    const ll_answer_label *labels = (const ll_answer_label *)answer->labels.bytes;
    for (size_t i = 0; i < answer->labels.size / sizeof *labels; i++)
        if (strcmp(labels[i].name, name) == 0)
            return labels[i].text;
    return NULL;
}

const char *losslab_answer_title(const losslab_answer *answer)
{
    return answer->scenario.title;
}
