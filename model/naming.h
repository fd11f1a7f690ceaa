/* Which of the literature's named models a system is. */
#ifndef LL_MODEL_NAMING_H
#define LL_MODEL_NAMING_H

#include "model/system.h"

typedef struct {
    const char *name;    /* such as "EA-MRM" */
    const char *meaning; /* the same in words */
} ll_model_name;

ll_model_name ll_name_model(const ll_system *system);

#endif
