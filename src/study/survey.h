/* Looks at every point before any work starts: can it be done as asked, and at what cost? */
#ifndef LL_STUDY_SURVEY_H
#define LL_STUDY_SURVEY_H

#include "src/study/plan.h"
#include "src/study/request.h"

/* Fills the plan, but for its seeds. A refusal advises what would accept the whole scenario. */
ll_status ll_survey(const ll_study *study, const ll_scenario *scenario, ll_plan *plan,
                    ll_error *error);

#endif
