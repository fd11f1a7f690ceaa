/* From the options of `run` and `solve` to a study. */
#ifndef LL_OPTIONS_STUDY_OPTIONS_H
#define LL_OPTIONS_STUDY_OPTIONS_H

#include "src/options/options.h"

/* It borrows from the options. Its details, journal and observer are left to the caller. */
ll_study ll_study_of(const ll_options *options);

/* Warns of options that are legal, but may not do what the user means. For any command. */
void ll_warn_of_options(const ll_options *options, const ll_observer *observer);

#endif
