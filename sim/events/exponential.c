#include "sim/events/exponential.h"

#include <math.h>

/* With the tail starting here, 256 layers end exactly at the curve's top. */
#define TAIL_START 7.69711747013104972

void ll_build_ziggurat(ll_ziggurat *ziggurat)
{
    double *edge = ziggurat->edge, *height = ziggurat->height;
    edge[0] = TAIL_START + 1;
    height[0] = 0;
    edge[1] = TAIL_START;
    height[1] = exp(-TAIL_START);
    const double area = edge[0] * height[1];
    for (int layer = 2; layer < LL_LAYERS; layer++) {
        height[layer] = height[layer - 1] + area / edge[layer - 1];
        edge[layer] = -log(height[layer]);
    }
    edge[LL_LAYERS] = 0;
    height[LL_LAYERS] = 1;
}

double ll_exponential_fringe(const ll_ziggurat *ziggurat, ll_random *random, unsigned layer,
                             double x)
{
    const double *edge = ziggurat->edge, *height = ziggurat->height;
    double passed = 0;
    do {
        if (layer == 0) {
            passed += TAIL_START; /* the tail is exponential again */
        } else {
            const double rise = height[layer + 1] - height[layer];
            if (height[layer] + rise * ll_unit_interval(ll_random_word(random)) < exp(-x))
                break;
        }
        const uint64_t word = ll_random_word(random);
        layer = word % LL_LAYERS;
        x = ll_unit_interval(word) * edge[layer];
    } while (x >= edge[layer + 1]);
    return passed + x;
}
