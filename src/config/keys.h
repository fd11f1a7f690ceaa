/* Every scenario key. Reading, --set, sweeps, messages and `losslab keys` all use this table. */
#ifndef LL_CONFIG_KEYS_H
#define LL_CONFIG_KEYS_H

#include "src/config/tree.h"

typedef enum {
    LL_KEY_WHOLE,
    LL_KEY_REAL,
    LL_KEY_SEED,
    LL_KEY_TEXT,
    LL_KEY_CHOICE,
    LL_KEY_GROUP,
    LL_KEY_LIST,    /* of groups, at most `most` of them */
    LL_KEY_SCALAR,  /* a number or text, checked where it is used */
    LL_KEY_SCALARS, /* a list of those */
    LL_KEY_SWITCH   /* true or false */
} ll_key_type;

typedef struct ll_key {
    const char *name;
    ll_key_type type;
    bool is_traffic;  /* a class has exactly one such key */
    bool is_any_name; /* stands for every key of its group, which the user names */
    bool stays_short; /* its short form is not written out, for a network has millions */
    const char *help;
    double least, most;
    double fallback;               /* the default; NaN for none */
    const char *const *choices;    /* ends with NULL. For a number: words that may stand for it */
    const struct ll_key *children; /* ends with a NULL name */
    const char *short_for;         /* the child that text in place of a group stands for */
} ll_key;

/* The key whose children are the top-level keys. */
extern const ll_key ll_scenario_key;

const ll_key *ll_find_key(const ll_key *parent, const char *name);

/* Reports an unknown key. Returns the one that was probably meant, or NULL. */
const ll_key *ll_report_unknown_key(const ll_key *parent, const char *name, ll_origin origin,
                                    ll_diagnostics *diagnostics);

/* The place of a word among the key's choices, in any letter case; or -1. */
int ll_word_place(const ll_key *key, const char *word);

#endif
