#include "src/report/footnotes.h"

#include <string.h>

void ll_add_footnote(ll_footnotes *footnotes, const char *method, const char *text,
                     ll_letters *letters)
{
    int at = 0;
    while (at < footnotes->count &&
           (footnotes->notes[at].method != method || strcmp(footnotes->notes[at].text, text) != 0))
        at++;
    if (at >= LL_MOST_FOOTNOTES - 1) {
        at = LL_MOST_FOOTNOTES - 1;
        method = NULL;
        text = "other notes, which the CSV format gives";
    }
    footnotes->notes[at].method = method;
    footnotes->notes[at].text = text;
    footnotes->count += at == footnotes->count;
    if (!strchr(letters->text, 'a' + at))
        letters->text[strlen(letters->text)] = (char)('a' + at);
}

void ll_add_row_footnotes(ll_footnotes *footnotes, const ll_results *results,
                          const ll_point_result *point, const ll_result_row *row,
                          ll_letters *letters)
{
    const bool has_several = results->formula_count > 1;
    const char *notes[LL_MOST_NOTES];
    const int count = ll_formula_row_notes(point, row, has_several ? LL_NO_FORMULA : 0, notes);
    for (int n = 0; n < count; n++)
        ll_add_footnote(footnotes, NULL, notes[n], letters);
    for (int f = 0; has_several && f < point->formula_count; f++)
        if (*point->formulas[f].note)
            ll_add_footnote(footnotes, results->methods.listed[f]->name, point->formulas[f].note,
                            letters);
}

ll_message ll_footnote_text(const ll_footnotes *footnotes, int place)
{
    const char *method = footnotes->notes[place].method, *text = footnotes->notes[place].text;
    return method ? ll_say("%s: %s", method, text) : ll_say("%s", text);
}
