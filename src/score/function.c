#include "src/score/function.h"

#include <math.h>

ll_status ll_give_value(const ll_answer_sheet *sheet, const char *subject, const char *measure,
                        double value, ll_error *error)
{
    const int place = ll_find_row(sheet->page, subject, measure, error);
    if (place == LL_NO_ROW)
        return LL_BAD_INPUT;
    const ll_row *row = &sheet->page->rows[place];
    if (!isnan(sheet->values[place]))
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("%s of %.80s is given twice", row->name, row->subject),
                                ll_say("keep one"));
    LL_TRY(ll_check_value(row, value, error));
    sheet->values[place] = value;
    return LL_OK;
}
