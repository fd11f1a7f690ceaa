/* A user's own values, as CSV rows of point,subject,measure,value. */
#ifndef LL_SCORE_VALUES_H
#define LL_SCORE_VALUES_H

#include "src/score/catalog.h"

enum { LL_ANY_POINT = -1 };

/* Fills `values`, which has a NaN for each of the catalog's rows. The header may be left out, and
 * so may the point column if the rows can be about one point only: `point`, or the scenario's only
 * one. False after reporting every error. */
bool ll_read_values(const char *name, const ll_buffer *bytes, const ll_catalog *catalog, int point,
                    double *values, ll_diagnostics *diagnostics);

#endif
