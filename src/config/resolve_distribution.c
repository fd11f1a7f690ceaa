#include "src/config/resolver.h"

#include "model/limits.h"
#include "src/config/csv_separator.h"
#include "src/config/durations.h"
#include "src/text/suggest.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define SCALE_TOLERANCE 0.01 /* durations whose mean is this near to 1 need no holding */

/* The system's own copy of a file's samples, made once however many classes use it. */
struct ll_copied_samples {
    struct ll_copied_samples *next;
    const ll_durations *source;
    const double *samples;
};

static const double *copy_samples(ll_resolver *self, const ll_durations *source)
{
    if (self->loading) /* the system is only being checked, and is gone before the scenario */
        return source->samples;
    for (const struct ll_copied_samples *copy = self->copied_samples; copy; copy = copy->next)
        if (copy->source == source)
            return copy->samples;
    struct ll_copied_samples *copy = LL_NEW(&self->scratch, struct ll_copied_samples, 1);
    double *samples = LL_NEW(&self->system->arena, double, source->count);
    if (!copy || !samples)
        return NULL;
    memcpy(samples, source->samples, source->count * sizeof *samples);
    *copy = (struct ll_copied_samples){self->copied_samples, source, samples};
    self->copied_samples = copy;
    return samples;
}

/* The marks stand in the order of each key's choices, of which the first is "auto". */
static ll_csv_style style_of(const ll_resolver *self, ll_field group)
{
    static const char separators[] = {0, ',', ';', '\t', '|', LL_NO_SEPARATOR};
    static const char decimal_marks[] = {0, '.', ','};
    return (ll_csv_style){separators[ll_whole(ll_get(self, group, "separator"), 0)],
                          decimal_marks[ll_whole(ll_get(self, group, "decimal_mark"), 0)],
                          ll_whole(ll_get(self, group, "clock"), 0)};
}

static double resolve_empirical(ll_resolver *self, ll_field group, ll_distribution *distribution)
{
    const ll_field file = ll_require(self, group, "file", "\"durations.csv\"");
    const ll_field column = ll_get(self, group, "column"), cv = ll_get(self, group, "cv");
    if (ll_is_usable(cv))
        LL_COMPLAIN(self, cv, "an empirical distribution has its file's cv; leave cv out");
    if (!ll_is_usable(file) || ll_is_usable(column) != !!column.node)
        return NAN;
    const ll_durations_source source = {file.node, column.node, style_of(self, group),
                                        ll_whole(ll_get(self, group, "skip_zeros"), 0) != 0};
    const ll_durations *durations = ll_find_durations(self->scenario, &source);
    if (!durations && self->loading)
        durations = ll_load_durations(self->loading, &source, self->diagnostics);
    if (!durations || !durations->count)
        return NAN;
    distribution->cv = durations->cv;
    distribution->samples = copy_samples(self, durations);
    distribution->sample_count = durations->count;
    return durations->mean;
}

static void resolve_cv(ll_resolver *self, ll_field group, ll_distribution *distribution)
{
    const ll_distribution_info *info = &ll_distribution_table[distribution->kind];
    const ll_field cv =
        isnan(info->default_cv) ? ll_require(self, group, "cv", "2.0") : ll_get(self, group, "cv");
    distribution->cv = ll_is_usable(cv) ? ll_number(cv) : info->default_cv;
    if (ll_is_usable(cv) &&
        (distribution->cv < info->least_cv || distribution->cv > info->greatest_cv)) {
        if (info->least_cv == info->greatest_cv)
            LL_COMPLAIN(self, cv,
                        "%s times always have cv = %g; leave cv out, or choose another "
                        "kind, such as gamma",
                        info->name, info->least_cv);
        else
            LL_COMPLAIN(self, cv, "%s times cannot have cv = %s; write a cv from %g to %.5g",
                        info->name, ll_text(cv), info->least_cv, info->greatest_cv);
    }
    for (const ll_key *key = ll_find_key(group.key, "file"); key->name; key++) {
        if (ll_is_usable(ll_get(self, group, key->name))) {
            LL_COMPLAIN(self, group,
                        "%s times come from no file; leave %s out, or write kind = \"empirical\"",
                        info->name, key->name);
            return;
        }
    }
}

double ll_resolve_distribution(ll_resolver *self, ll_field group, ll_distribution *distribution)
{
    *distribution = (ll_distribution){.kind = LL_EXPONENTIAL, .cv = 1};
    const ll_field kind = ll_require(self, group, "kind", "\"lognormal\"");
    if (!ll_is_usable(kind))
        return NAN;
    ll_suggestion suggestion = {.word = ll_text(kind)};
    for (int k = 0; k < LL_DISTRIBUTION_KINDS; k++) {
        if (strcasecmp(ll_distribution_table[k].name, ll_text(kind)) != 0)
            continue;
        distribution->kind = (ll_distribution_kind)k;
        if (distribution->kind == LL_EMPIRICAL)
            return resolve_empirical(self, group, distribution);
        resolve_cv(self, group, distribution);
        return NAN;
    }
    for (int k = 0; k < LL_DISTRIBUTION_KINDS; k++)
        ll_offer(&suggestion, ll_distribution_table[k].name);
    LL_COMPLAIN(self, kind, "unknown distribution kind '%.60s'; %s", ll_text(kind),
                ll_advice(&suggestion).text);
    return NAN;
}

double ll_resolve_holding(ll_resolver *self, ll_field owner, ll_distribution *distribution)
{
    const ll_field holding = ll_get(self, owner, "holding");
    const ll_field group = ll_get(self, owner, "distribution");
    const long errors = self->diagnostics->errors;
    const double measured = ll_resolve_distribution(self, group, distribution);
    const bool has_zeros = distribution->samples && distribution->samples[0] == 0;
    if (!holding.node && fabs(measured - 1) > SCALE_TOLERANCE)
        ll_report_warning(
            self->diagnostics, group.node->origin,
            "the durations average %.6g, and are scaled to the default holding = 1; "
            "write holding = \"measured\" to keep their scale%s",
            measured,
            has_zeros
                ? ", and skip_zeros = true in the distribution if those of 0 are unanswered calls"
                : "");
    if (!holding.node || holding.node->type != LL_NODE_TEXT)
        return ll_number(holding);
    if (measured >= LL_SMALLEST_VALUE && measured <= LL_LARGEST_VALUE)
        return measured;
    if (!isnan(measured))
        LL_COMPLAIN(self, holding,
                    "the durations average %.6g, but a holding time lies from %g to %g; use "
                    "another unit of time",
                    measured, LL_SMALLEST_VALUE, LL_LARGEST_VALUE);
    else if (distribution->kind != LL_EMPIRICAL && self->diagnostics->errors == errors &&
             ll_is_usable(group) == !!group.node)
        LL_COMPLAIN(
            self, holding,
            "holding = \"measured\" needs measured durations; write distribution = { kind = "
            "\"empirical\"; file = \"calls.csv\"; }, or a number");
    return holding.key->fallback;
}
