/* What is measured. Every engine and method fills the same rows, by index. */
#ifndef LL_MODEL_ROWS_H
#define LL_MODEL_ROWS_H

#include <stdbool.h>

typedef enum { LL_OF_CLASS, LL_OF_STEP, LL_OF_LINK, LL_OF_STATION, LL_SUBJECT_KINDS } ll_subject;

typedef enum {
    LL_CALL_CONGESTION,   /* classes and loss steps: share of arrivals lost */
    LL_TIME_CONGESTION,   /* classes and loss steps: share of time in which one would be */
    LL_MEAN_CALLS,        /* classes, steps and stations */
    LL_MODE_SHARE,        /* classes with several modes: share of admitted calls given each */
    LL_SERVICE_TIME,      /* compressible classes: mean time that an admitted call stays */
    LL_GRANTED_BANDWIDTH, /* compressible classes: mean units in use over mean calls */
    LL_UTILIZATION,       /* links: mean units in use, at most the capacity */
    LL_THROUGHPUT,        /* stations and their steps: visits per time unit */
    LL_RESPONSE_TIME,     /* stations and their steps: mean time of a visit */
    LL_MEASURES
} ll_measure;

typedef struct {
    const char *name;  /* in CSV and JSON; a mode's share adds the mode's number */
    const char *label; /* in tables and figures */
    const char *unit;  /* empty for a probability */
    bool is_probability;
} ll_measure_info;

extern const ll_measure_info ll_measure_table[LL_MEASURES];

typedef struct {
    const char *subject; /* its name */
    const char *name;    /* the measure's name */
    ll_subject of;
    int index; /* among the system's classes, steps, links or stations */
    ll_measure measure;
    int mode;
} ll_row;

enum { LL_NO_ROW = -1 };

struct ll_system;

/* The row of a measure, or LL_NO_ROW. Mode m's share is m rows after LL_MODE_SHARE's. */
int ll_row_of(const struct ll_system *system, ll_subject of, int index, ll_measure measure);

/* Lists the system's rows. False when out of memory. */
bool ll_list_rows(struct ll_system *system);

#endif
