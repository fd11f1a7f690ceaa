/* A trial in its scenario's own keys, so that --set can apply it. */
#ifndef LL_SIZE_SETTINGS_H
#define LL_SIZE_SETTINGS_H

#include "src/size/trial.h"
#include "src/text/number.h"

typedef struct {
    const char *key;
    const char *owner; /* the name of its class, or NULL */
    double value;
    bool is_whole;
    bool is_redundant; /* it does alone what the others do together, so it is not set with them */
} ll_setting;

typedef struct {
    ll_setting *entries; /* the answer first */
    int count;
    int leading; /* the place of the one that sums the answer up */
} ll_setting_list;

/* What the question's search has changed. Out of memory, the arena says so. */
ll_setting_list ll_list_settings(const ll_trial *trial, ll_arena *arena);

/* NaN if the list lacks the key. */
double ll_setting_value(const ll_setting_list *list, const char *key);

/* For people: whole numbers in full, and others to a few digits. Empty for NaN. */
ll_number_text ll_show_setting(double value);

/* The scenario's load_factor at the trial's point. */
double ll_written_factor(const ll_trial *trial);

/* Whether the scenario gives this class's traffic as a carried_load. */
bool ll_is_measured(const ll_trial *trial, int class);

/* The value with this many significant decimal digits. */
double ll_with_digits(double value, int digits);

#endif
