#include "model/naming.h"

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
};

static bool same_thresholds(const ll_class *one, const ll_class *other)
{
    for (int m = 1; m < one->mode_count && m < other->mode_count; m++)
        if (one->modes[m].above != other->modes[m].above)
            return false;
    return true;
}

static unsigned features_of(const ll_system *system)
{
    static const unsigned of_kind[] = {
        [LL_STREAM] = STREAM_BESIDE, [LL_ELASTIC] = ELASTIC, [LL_ADAPTIVE] = ADAPTIVE};
    static const unsigned of_policy[] = {[LL_RETRIES] = RETRY, [LL_THRESHOLDS] = THRESHOLD};
    const bool compresses = ll_compresses(system);
    unsigned features = system->class_count > 1 ? MULTIRATE : 0;
    const ll_class *longest = NULL; /* of the classes with thresholds */
    for (int k = 0; k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        features |= class->sources == LL_POISSON ? POISSON : FINITE;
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

static ll_model_name name_network(const ll_system *system)
{
    if (system->chain_count)
        return (ll_model_name){"queueing-loss network", "chains of stations and loss steps"};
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
    if (!ll_is_one_link(system))
        return name_network(system);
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
