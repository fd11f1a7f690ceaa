/* The engine behind each choice that a scenario can make. */
#ifndef LL_STUDY_ENGINES_H
#define LL_STUDY_ENGINES_H

#include "sim/engine.h"
#include "src/config/scenario.h"

/* Until its pilot has run, the automatic choice stands for the event engine. */
const ll_engine *ll_engine_of(ll_engine_choice choice);

ll_engine_choice ll_engine_choice_of(const ll_engine *engine);

#endif
