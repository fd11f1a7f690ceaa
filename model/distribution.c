#include "model/distribution.h"

#include <math.h>

#define WIDEST_UNIFORM_CV 0.57735026918962584 /* 1/sqrt(3): from 0 to twice the mean */

const ll_distribution_info ll_distribution_table[LL_DISTRIBUTION_KINDS] = {
    [LL_EXPONENTIAL] = {"exponential", 1, 1, 1},
    [LL_DETERMINISTIC] = {"deterministic", 0, 0, 0},
    [LL_UNIFORM] = {"uniform", 0, WIDEST_UNIFORM_CV, WIDEST_UNIFORM_CV},
    [LL_GAMMA] = {"gamma", 0.001, 100, NAN},
    [LL_HYPEREXPONENTIAL] = {"hyperexponential", 1, 100, NAN},
    [LL_LOGNORMAL] = {"lognormal", 0.001, 100, NAN},
    [LL_WEIBULL] = {"weibull", 0.001, 100, NAN},
    [LL_PARETO] = {"pareto", 0.001, 100, NAN},
    [LL_EMPIRICAL] = {"empirical", 0, 0, 0},
};

bool ll_distribution_is_exponential(const ll_distribution *distribution)
{
    switch (distribution->kind) {
    case LL_EXPONENTIAL:
        return true;
    case LL_GAMMA:
    case LL_HYPEREXPONENTIAL:
    case LL_WEIBULL:
        return distribution->cv == 1;
    default:
        return false;
    }
}
