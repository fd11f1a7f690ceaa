/* What is measured. Every engine and method fills the same rows, by index. */
#ifndef LL_MODEL_ROWS_H
#define LL_MODEL_ROWS_H

#include <stdbool.h>

typedef enum {
    LL_OF_CLASS,
    LL_OF_STEP,
    LL_OF_LINK,
    LL_OF_STATION,
    LL_OF_GROUP, /* of classes: LL_ALL, then those that the scenario names */
    LL_SUBJECT_KINDS
} ll_subject;

enum { LL_ALL = 0 };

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
    LL_ROUTE_SHARE,       /* classes with alternatives: share of admitted calls given each */
    /* The rest follow from the classes' lost and offered calls (model/derived.h). */
    LL_TRAFFIC_CONGESTION,           /* classes: 1 - carried / offered traffic */
    LL_GIVEN_UP,                     /* classes that redial: share of fresh calls never served */
    LL_OVERALL_CALL_CONGESTION,      /* groups: calls lost / calls offered */
    LL_OVERALL_BANDWIDTH_CONGESTION, /* groups: the same, weighed by bandwidth */
    LL_MEASURES
} ll_measure;

static inline bool ll_is_derived(ll_measure measure)
{
    return measure >= LL_TRAFFIC_CONGESTION;
}

/* Whether the measure has a row for each mode or route. */
static inline bool ll_is_numbered(ll_measure measure)
{
    return measure == LL_MODE_SHARE || measure == LL_ROUTE_SHARE;
}

/* Whether the measure enters MRAEs and rankings. */
static inline bool ll_is_scored(ll_measure measure)
{
    return measure < LL_ROUTE_SHARE;
}

typedef struct {
    const char *name;  /* in CSV and JSON; a numbered one adds its number */
    const char *label; /* in tables and figures */
    const char *unit;  /* empty for a probability */
    bool is_probability;
} ll_measure_info;

extern const ll_measure_info ll_measure_table[LL_MEASURES];

typedef struct {
    const char *subject; /* its name */
    const char *name;    /* the measure's name */
    ll_subject of;
    int index; /* among the system's classes, steps, links, stations or groups */
    ll_measure measure;
    int mode; /* or route, of a numbered measure */
} ll_row;

enum { LL_NO_ROW = -1 };

typedef struct {
    int *first[LL_SUBJECT_KINDS]; /* each subject's first row */
    int *first_derived;           /* each class's first derived row */
    int *group_of;                /* each class's group; LL_ALL if it has none */
    int group_count;              /* with LL_ALL, even where that has no rows */
    int measured_count;           /* engines and methods fill these; the derived rows follow */
} ll_row_index;

struct ll_system;

/* The row of a measure, or LL_NO_ROW. Number m of a numbered one is m rows later. */
int ll_row_of(const struct ll_system *system, ll_subject of, int index, ll_measure measure);

/* Lists the system's rows. False when out of memory. */
bool ll_list_rows(struct ll_system *system);

#endif
