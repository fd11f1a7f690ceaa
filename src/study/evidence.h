/* What a point's replications saw, for those who turn it into intervals. */
#ifndef LL_STUDY_EVIDENCE_H
#define LL_STUDY_EVIDENCE_H

#include "sim/engine.h"
#include "sim/estimate.h"
#include "src/study/results.h"

typedef struct {
    const ll_system *system;
    const ll_engine *engine;
    ll_setup setup;
    ll_confidence confidence;
    double calls;        /* of all replications */
    double duration;     /* likewise */
    double renewals;     /* how often the system could forget its state, in all replications */
    double clump;        /* from ll_mean_clump_size() */
    const double *peaks; /* from ll_peak_demands() */
    const double *looks; /* from the engine's looks_per_call(), or NULL */
    ll_point_result *result;
} ll_evidence;

static inline ll_samples ll_samples_of(const ll_evidence *evidence, int row)
{
    const ll_point_result *result = evidence->result;
    return (ll_samples){result->amounts + row, result->bases + row, result->row_count,
                        result->settings.replications};
}

/* NULL if the subject has no such row. */
static inline ll_result_row *ll_result_of(const ll_evidence *evidence, ll_subject of, int index,
                                          ll_measure measure)
{
    const int row = ll_row_of(evidence->system, of, index, measure);
    return row == LL_NO_ROW ? NULL : &evidence->result->rows[row];
}

/* Writes an estimate and its remark into a row. */
void ll_record_estimate(ll_result_row *row, ll_estimate estimate, ll_remark remark);

/* How many of a class's losses come together, in the mean: 1 for calls that arrive alone. */
double ll_clump_size(const ll_system *system, const ll_class *class);

/* The same for the system's traffic as a whole. */
double ll_mean_clump_size(const ll_system *system);

/* Widens the interval of a share that rests on few events, and says so. `chances` is how many
 * separate events would have made the share 1. */
ll_remark ll_judge_share(const ll_evidence *evidence, int row, double chances,
                         ll_estimate *estimate);

#endif
