/* The errors and warnings about a user's input, gathered so that all are reported in one go. */
#ifndef LL_CONFIG_DIAGNOSTICS_H
#define LL_CONFIG_DIAGNOSTICS_H

#include "model/arena.h"

typedef struct {
    const char *file; /* or the option, such as "--set link.limit=9" */
    int line;         /* 0 for none */
} ll_origin;

enum { LL_MOST_DIAGNOSTICS = 100 };

typedef struct {
    ll_origin origin;
    bool is_error;
    const char *text; /* whole: "FILE:LINE: what is wrong; what to write instead" */
} ll_diagnostic;

/* Starts as {0}. Kept in order of lines, without repeats. */
typedef struct {
    ll_diagnostic listed[LL_MOST_DIAGNOSTICS];
    int count;
    long errors;         /* listed or not */
    bool overflowed;     /* there were more errors than are listed */
    bool out_of_memory;  /* readers set it too */
    const char *context; /* added to each message while it is set */
    ll_arena arena;
} ll_diagnostics;

void ll_report_error(ll_diagnostics *diagnostics, ll_origin origin, const char *format, ...)
    LL_PRINTF(3, 4);
void ll_report_warning(ll_diagnostics *diagnostics, ll_origin origin, const char *format, ...)
    LL_PRINTF(3, 4);

/* " on line 7" after the lead, for a message that points elsewhere; nothing if there is no line. */
ll_message ll_on_line(const char *lead, ll_origin origin);

/* Reports a failed call, unless the status is LL_OK. Returns whether it was. */
bool ll_report_status(ll_diagnostics *diagnostics, ll_origin origin, ll_status status,
                      const ll_error *error);

/* LL_NO_MEMORY, LL_BAD_INPUT if there are errors, or LL_OK. */
ll_status ll_diagnostics_status(const ll_diagnostics *diagnostics);

/* The same, with the first error's text. */
ll_status ll_first_error(const ll_diagnostics *diagnostics, ll_error *error);

void ll_diagnostics_free(ll_diagnostics *diagnostics);

#endif
