/* How a class's calls arrive. */
#include "src/config/resolver.h"

#include "model/limits.h"
#include "src/text/number.h"

#include <math.h>
#include <string.h>

#define SUM_TOLERANCE 1e-6 /* of a list of probabilities */

static void resolve_sizes(ll_resolver *self, ll_field list, ll_batch *batch)
{
    batch->probabilities = LL_NEW(&self->system->arena, double, ll_entry_count(list));
    if (!batch->probabilities || !ll_is_usable(list))
        return;
    double sum = 0, calls = 0;
    for (int size = 1; size <= ll_entry_count(list); size++) {
        const ll_field entry = ll_entry(list, size - 1);
        double *probability = &batch->probabilities[size - 1];
        if (!ll_is_usable(entry))
            return;
        if (!ll_parse_number(entry.node->text, probability) || *probability < 0 ||
            *probability > 1) {
            LL_COMPLAIN(self, entry, "%.60s is not a probability; write a number from 0 to 1",
                        entry.node->text);
            return;
        }
        sum += *probability;
        calls += size * *probability;
        batch->largest = *probability > 0 ? size : batch->largest;
    }
    if (fabs(sum - 1) > SUM_TOLERANCE) {
        LL_COMPLAIN(self, list, "the probabilities sum to %.9g; make them sum to 1", sum);
        return;
    }
    for (int size = 1; size <= batch->largest; size++)
        batch->probabilities[size - 1] /= sum;
    batch->mean = calls / sum;
}

static void resolve_batch(ll_resolver *self, ll_field group, ll_batch *batch)
{
    const ll_field kind = ll_require(self, group, "kind", "\"geometric\"");
    if (!ll_is_usable(kind))
        return;
    batch->kind = (ll_batch_kind)(LL_FIXED_BATCH + ll_whole(kind, 0));
    batch->blocking = (ll_batch_blocking)ll_whole(ll_get(self, group, "blocking"), LL_PARTIAL);
    const bool is_listed = batch->kind == LL_LISTED_BATCH;
    const ll_field unwanted = ll_get(self, group, is_listed ? "mean" : "probabilities");
    if (ll_is_usable(unwanted))
        LL_COMPLAIN(self, unwanted, "a batch of kind \"%s\" takes no %s; leave that out",
                    ll_text(kind), unwanted.key->name);
    if (is_listed) {
        resolve_sizes(self, ll_require(self, group, "probabilities", "[0.5, 0.3, 0.2]"), batch);
    } else {
        const ll_field mean = ll_require(self, group, "mean", "2");
        batch->mean = ll_number(mean);
        if (batch->kind == LL_FIXED_BATCH && ll_is_usable(mean) &&
            batch->mean != floor(batch->mean))
            LL_COMPLAIN(self, mean,
                        "a fixed batch cannot hold %.60s calls; write a whole mean, or kind = "
                        "\"geometric\"",
                        ll_text(mean));
    }
    if (!(batch->mean > 1)) /* every batch is one call */
        *batch = (ll_batch){0};
}

static void resolve_pattern(ll_resolver *self, ll_field group, ll_class *class)
{
    const ll_field batch = ll_get(self, group, "batch"), redial = ll_get(self, group, "redial");
    const ll_field peakedness = ll_get(self, group, "peakedness");
    resolve_batch(self, batch, &class->batch);
    if (ll_is_usable(redial))
        class->redial = (ll_redial){ll_number(ll_require(self, redial, "probability", "0.5")),
                                    ll_number(ll_require(self, redial, "delay", "2"))};
    if (ll_is_usable(peakedness))
        class->peakedness = ll_number(peakedness);
    if (ll_is_usable(peakedness) && class->peakedness < 1)
        LL_COMPLAIN(
            self, peakedness,
            "peakedness = %.60s is below 1, which is smooth traffic; write sources = 12 for that",
            ll_text(peakedness));

    const bool is_finite = class->sources != LL_POISSON, is_pascal = class->peakedness > 1;
    const bool has_batches = class->batch.kind != LL_NO_BATCH;
    const char *other = is_finite ? "sources" : "peakedness";
    if (is_finite && is_pascal)
        LL_COMPLAIN(self, peakedness,
                    "Pascal traffic has no sources; keep one of peakedness and sources");
    else if ((is_finite || is_pascal) && has_batches)
        LL_COMPLAIN(self, batch, "batches need Poisson arrivals; keep one of batch and %s", other);
    else if ((is_finite || is_pascal) && class->redial.probability > 0)
        LL_COMPLAIN(self, redial, "redials need Poisson arrivals; keep one of redial and %s",
                    other);
}

static ll_field find_traffic(ll_resolver *self, ll_field group)
{
    ll_field traffic = {0};
    for (const ll_key *key = group.key->children; key->name; key++) {
        const ll_field field = key->is_traffic ? ll_get(self, group, key->name) : (ll_field){0};
        if (field.node && traffic.key && ll_is_usable(traffic) && ll_is_usable(field))
            LL_COMPLAIN(self, field, "both %s and %s give this class's traffic; keep one",
                        traffic.key->name, key->name);
        else if (field.node && !ll_is_usable(traffic))
            traffic = field;
    }
    if (!traffic.node)
        LL_COMPLAIN(self, group,
                    "this class has no traffic; write one of load, rate, offered_load, "
                    "load_per_source and idle_load");
    return traffic;
}

static bool is(ll_field field, const char *name)
{
    return strcmp(field.key->name, name) == 0;
}

static void check_traffic(ll_resolver *self, ll_field group, ll_field traffic,
                          const ll_class *class)
{
    const bool is_finite = class->sources != LL_POISSON;
    if (is_finite && (is(traffic, "load") || is(traffic, "rate") || is(traffic, "batch_load")))
        LL_COMPLAIN(
            self, traffic,
            "%s is ambiguous with finite sources; write offered_load (the erlangs that all sources "
            "would carry if none were blocked: what planners usually mean), load_per_source (the "
            "erlangs of one source while it is idle) or idle_load (sources x load_per_source)",
            traffic.key->name);
    else if (is_finite && (is(traffic, "offered_load") || is(traffic, "carried_load")) &&
             ll_number(traffic) >= class->sources)
        LL_COMPLAIN(self, traffic,
                    "%d sources cannot have %s = %.60s, since each holds one call at most; write "
                    "less, or more sources",
                    class->sources, traffic.key->name, ll_text(traffic));
    else if (is(traffic, "load_per_source") && !is_finite)
        LL_COMPLAIN(self, traffic,
                    "load_per_source needs a number of sources; write sources = 12, or use load or "
                    "idle_load");
    else if (is(traffic, "batch_load") && !ll_get(self, group, "batch").node)
        LL_COMPLAIN(self, traffic,
                    "batch_load needs a batch; write batch = { kind = \"geometric\"; mean = 2; }, "
                    "or use load");
    else if (is(traffic, "carried_load") && self->load_factor != 1)
        LL_COMPLAIN(self, traffic,
                    "load_factor cannot scale a carried_load; find the load first, with `losslab "
                    "size --for offered`");
    else if (is(traffic, "idle_load") && !ll_get(self, group, "sources").node)
        ll_report_warning(self->diagnostics, traffic.node->origin,
                          "idle_load without sources is Poisson traffic; write sources = 12 or "
                          "sources = \"infinite\", or use load");
}

double ll_load_factor_for(ll_resolver *self, ll_field traffic)
{
    const double scaled = ll_number(traffic) * self->load_factor;
    if (scaled > LL_LARGEST_VALUE || (scaled > 0 && scaled < LL_SMALLEST_VALUE))
        LL_COMPLAIN(
            self, traffic,
            "load_factor makes this %s %.6g, which is past the limit; keep it from %g to %g",
            traffic.key->name, scaled, LL_SMALLEST_VALUE, LL_LARGEST_VALUE);
    return self->load_factor;
}

void ll_resolve_traffic(ll_resolver *self, ll_field group, double holding, ll_class *class)
{
    const ll_field sources = ll_get(self, group, "sources"), traffic = find_traffic(self, group);
    class->sources = ll_whole(sources, LL_POISSON);
    resolve_pattern(self, group, class);
    if (!traffic.key || !ll_is_usable(traffic) || ll_is_usable(sources) != !!sources.node)
        return;
    check_traffic(self, group, traffic, class);
    double amount = ll_number(traffic);
    if (is(traffic, "carried_load")) {
        class->carried_load = amount;
        return;
    }
    if (is(traffic, "batch_load"))
        amount *= ll_mean_batch(class);
    else if (is(traffic, "idle_load") && class->sources != LL_POISSON)
        amount /= class->sources;
    else if (is(traffic, "offered_load") && class->sources != LL_POISSON)
        amount /= class->sources - amount;
    class->rate =
        (is(traffic, "rate") ? amount : amount / holding) * ll_load_factor_for(self, traffic);
}
