/* Every command's options. The command line, its help and the library all read this one table. */
#ifndef LL_OPTIONS_TABLE_H
#define LL_OPTIONS_TABLE_H

/* A bit for each command, so that an option can list those that take it. */
enum { LL_RUN = 1, LL_SOLVE = 2, LL_CHECK = 4, LL_SCORE = 8, LL_SIZE = 16, LL_IMPORT = 32 };

typedef struct {
    const char *name;  /* without its dashes */
    const char *value; /* what help calls its value; NULL for a switch */
    unsigned commands;
    const char *help;
    const char *choices; /* the values that it takes, as "a|b|c"; NULL for any */
    const char *key;     /* the scenario key that it is short for, or NULL */
} ll_option;

/* Ends with a NULL name. */
extern const ll_option ll_option_table[];

#endif
