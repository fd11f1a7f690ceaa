/* The engine behind each choice of a scenario, and what a study must know to plan for it. */
#ifndef LL_STUDY_ENGINES_H
#define LL_STUDY_ENGINES_H

#include "sim/engine.h"
#include "src/config/scenario.h"

const ll_engine *ll_engine_of(ll_engine_choice choice);

#endif
