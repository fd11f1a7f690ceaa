#include "model/naming.h"

#include "model/features.h"

#include <stddef.h>

enum {
    MULTIRATE = 1 << 0,
    FINITE = 1 << 1,
    POISSON = 1 << 2,
    RESERVATION = 1 << 3,
    RETRY = 1 << 4,
    THRESHOLD = 1 << 5,
    MANY_MODES = 1 << 6,
    OWN_THRESHOLDS = 1 << 7,
    ELASTIC = 1 << 8,
    ADAPTIVE = 1 << 9,
    STREAM_BESIDE = 1 << 10, /* stream calls beside compression */
    LIMITS = 1 << 11,
    BATCHES = 1 << 12,
    PASCAL = 1 << 13,
    REDIALS = 1 << 14,
    WHOLE_BATCHES = 1 << 15,
    UNNAMED = 1 << 16, /* any feature that is not listed above */
    SHARING = ELASTIC | ADAPTIVE,
    ANY_THRESHOLDS = MULTIRATE | MANY_MODES | OWN_THRESHOLDS
};

/* The first that has all of `needs`, and nothing outside `needs` and `allows`. */
static const struct {
    unsigned needs, allows;
    ll_model_name model;
} one_link_models[] = {
    {POISSON, 0, {"Erlang B", "one Poisson class"}},
    {FINITE, 0, {"Engset", "one finite-source class"}},
    {POISSON, MULTIRATE, {"EMLM", "Erlang multirate loss model"}},
    {FINITE, MULTIRATE | POISSON, {"EnMLM", "Engset multirate loss model"}},
    {POISSON | RESERVATION, MULTIRATE, {"EMLM/BR", "multirate with bandwidth reservation"}},
    {FINITE | RESERVATION, MULTIRATE | POISSON, {"EnMLM/BR", "finite sources with reservation"}},
    {POISSON | RETRY, MULTIRATE, {"SRM", "single-retry model"}},
    {POISSON | RETRY, MULTIRATE | MANY_MODES, {"MRM", "multi-retry model"}},
    {POISSON | THRESHOLD, MULTIRATE, {"STM", "single-threshold model"}},
    {POISSON | THRESHOLD, MULTIRATE | MANY_MODES, {"MTM", "multi-threshold model"}},
    {POISSON | THRESHOLD, ANY_THRESHOLDS, {"CDTM", "connection-dependent threshold model"}},
    {FINITE | THRESHOLD, ANY_THRESHOLDS, {"f-CDTM", "thresholds with finite sources"}},
    {FINITE | POISSON | THRESHOLD,
     ANY_THRESHOLDS,
     {"generalised f-CDTM", "thresholds with finite and infinite sources"}},
    {POISSON, MULTIRATE | SHARING, {"E-EMLM", "multirate with compression"}},
    {POISSON | RESERVATION, MULTIRATE | SHARING, {"E-EMLM/BR", "compression with reservation"}},
    {POISSON | RETRY, MULTIRATE | SHARING, {"EA-SRM", "compression with a single retry"}},
    {POISSON | RETRY, MULTIRATE | SHARING | MANY_MODES, {"EA-MRM", "compression with retries"}},
    {POISSON | LIMITS, MULTIRATE, {"EMLM/TH", "multirate with the threshold policy: max_calls"}},
    {FINITE | LIMITS, MULTIRATE | POISSON, {"EnMLM/TH", "finite sources with max_calls"}},
    {POISSON | LIMITS, MULTIRATE | SHARING, {"E-EMLM/TH", "compression with max_calls"}},
    {BATCHES, MULTIRATE | POISSON, {"BP-EMLM", "multirate with batched Poisson arrivals"}},
    {BATCHES | RESERVATION, MULTIRATE | POISSON, {"BP-EMLM/BR", "batches with reservation"}},
    {BATCHES | LIMITS, MULTIRATE | POISSON, {"BP-EMLM/TH", "batches with max_calls"}},
    {BATCHES, MULTIRATE | POISSON | SHARING, {"BP-E-EMLM", "batches with compression"}},
    {BATCHES | RESERVATION,
     MULTIRATE | POISSON | SHARING,
     {"BP-E-EMLM/BR", "batches with compression and reservation"}},
    {WHOLE_BATCHES,
     MULTIRATE | POISSON | BATCHES,
     {"BP-EMLM with complete blocking", "batches that are taken whole or not at all"}},
    {PASCAL, 0, {"Pascal", "one class of peaked traffic"}},
    {PASCAL, MULTIRATE | POISSON | FINITE, {"BPP", "binomial, Poisson and Pascal traffic"}},
    {PASCAL | RESERVATION,
     MULTIRATE | POISSON | FINITE,
     {"BPP/BR", "binomial, Poisson and Pascal traffic with reservation"}},
    {PASCAL | LIMITS,
     MULTIRATE | POISSON | FINITE,
     {"BPP/TH", "binomial, Poisson and Pascal traffic with max_calls"}},
    {POISSON | REDIALS, 0, {"Erlang B with redials", "refused callers try again later"}},
    {POISSON | REDIALS,
     MULTIRATE,
     {"EMLM with redials", "multirate, and refused callers try again later"}},
};

static bool same_thresholds(const ll_class *one, const ll_class *other)
{
    for (int m = 1; m < one->mode_count && m < other->mode_count; m++)
        if (one->modes[m].above != other->modes[m].above)
            return false;
    return true;
}

static unsigned traffic_of(const ll_class *class)
{
    if (class->batch.kind != LL_NO_BATCH)
        return class->batch.blocking == LL_COMPLETE ? WHOLE_BATCHES : BATCHES;
    if (ll_pascal_gain(class) > 0)
        return PASCAL;
    return class->sources == LL_POISSON ? POISSON : FINITE;
}

static unsigned features_of(const ll_system *system)
{
    const ll_features named = LL_CLASSIC_FEATURES | LL_CALL_LIMITS | LL_BATCHES |
                              LL_COMPLETE_BATCHES | LL_PASCAL | LL_REDIALS | LL_CARRIED_LOAD;
    static const unsigned of_kind[] = {
        [LL_STREAM] = STREAM_BESIDE, [LL_ELASTIC] = ELASTIC, [LL_ADAPTIVE] = ADAPTIVE};
    static const unsigned of_policy[] = {[LL_RETRIES] = RETRY, [LL_THRESHOLDS] = THRESHOLD};
    const bool compresses = ll_compresses(system);
    unsigned features = system->class_count > 1 ? MULTIRATE : 0;
    features |= ll_has_only(system, named) ? 0 : UNNAMED;
    const ll_class *longest = NULL; /* of the classes with thresholds */
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        features |= traffic_of(class);
        features |= class->max_calls != LL_NO_CALL_LIMIT ? LIMITS : 0;
        features |= class->redial.probability > 0 ? REDIALS : 0;
        features |= class->route.reservation ? RESERVATION : 0;
        features |= class->mode_count > 2 ? MANY_MODES : 0;
        features |= of_policy[class->policy] | (compresses ? of_kind[class->kind] : 0);
        if (class->policy != LL_THRESHOLDS)
            continue;
        features |= longest && !same_thresholds(class, longest) ? OWN_THRESHOLDS : 0;
        longest = longest && longest->mode_count >= class->mode_count ? longest : class;
    }
    return features;
}

static bool has_only_unit_calls(const ll_system *system)
{
    for (int k = 0; k < system->class_count; k++)
        for (int r = 0; r <= system->classes[k].alternative_count; r++)
            if (ll_class_route(&system->classes[k], r)->hops->bandwidth > 1)
                return false;
    return true;
}

static bool hunts_single_links(const ll_system *system)
{
    for (int k = 0; k < system->class_count; k++)
        for (int r = 0; r <= system->classes[k].alternative_count; r++)
            if (ll_class_route(&system->classes[k], r)->hop_count > 1 ||
                system->classes[k].routing != LL_IN_ORDER)
                return false;
    return true;
}

static ll_model_name name_spectrum(const ll_system *system)
{
    if (has_only_unit_calls(system))
        return (ll_model_name){"wavelength-routed network",
                               "a call keeps one slot along its route"};
    if (ll_is_one_link(system))
        return (ll_model_name){"elastic optical link", "a call takes adjacent slots"};
    return (ll_model_name){"elastic optical network",
                           "a call takes the same adjacent slots along its route"};
}

static ll_model_name name_alternatives(const ll_system *system)
{
    if (system->is_link_group)
        return (ll_model_name){"limited-availability group",
                               "a call must fit on one of several links"};
    if (hunts_single_links(system))
        return (ll_model_name){"overflow system", "calls that one link refuses try another"};
    return (ll_model_name){"alternative-routing network", "a call may take one of several routes"};
}

static ll_model_name name_network(const ll_system *system)
{
    if (system->chain_count)
        return (ll_model_name){"queueing-loss network", "chains of stations and loss steps"};
    if (!ll_has_only(system, LL_CLASSIC_FEATURES | LL_CARRIED_LOAD))
        return (ll_model_name){"generalised loss network",
                               "fixed routes, with further kinds of traffic or admission"};
    bool has_poisson = false;
    for (int k = 0; k < system->class_count; k++)
        has_poisson |= system->classes[k].sources == LL_POISSON;
    if (!ll_has_finite_sources(system))
        return (ll_model_name){"open loss network", "Poisson classes on fixed routes"};
    if (!has_poisson)
        return (ll_model_name){"closed loss network", "finite sources on fixed routes"};
    return (ll_model_name){"mixed loss network", "Poisson and finite sources on fixed routes"};
}

ll_model_name ll_name_model(const ll_system *system)
{
    const ll_features used = ll_features_of(system);
    if (used & LL_SPECTRUM)
        return name_spectrum(system);
    if (used & LL_ALTERNATIVES && !system->chain_count)
        return name_alternatives(system);
    if (!ll_is_one_link(system))
        return name_network(system);
    if (used & LL_ADMIT_RULES)
        return (ll_model_name){"single link with its own policy", "admit rules choose the calls"};
    const unsigned features = features_of(system);
    for (size_t i = 0; i < sizeof one_link_models / sizeof *one_link_models; i++) {
        const unsigned needs = one_link_models[i].needs;
        if ((features & needs) == needs && !(features & ~(needs | one_link_models[i].allows)))
            return one_link_models[i].model;
    }
    return (ll_model_name){"mixed single-link model",
                           features & STREAM_BESIDE ? "stream calls beside compression"
                                                    : "a combination with no name of its own"};
}
