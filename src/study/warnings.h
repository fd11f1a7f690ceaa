/* What a reader of CSV or JSON could miss among the rows' notes, said once for the whole study. */
#ifndef LL_STUDY_WARNINGS_H
#define LL_STUDY_WARNINGS_H

#include "src/study/observer.h"
#include "src/study/results.h"

/* Gives the observer each one as a notice that starts with "warning: ". */
void ll_warn_of_results(const ll_results *results, const ll_observer *observer);

/* One notice with what `auto` chose, if it ran anywhere. */
void ll_name_chosen_engines(const ll_results *results, const ll_observer *observer);

#endif
