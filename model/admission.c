#include "model/admission.h"

static bool mode_fits(const ll_link *link, const ll_class *class, int mode, int stream,
                      int flexible)
{
    const int bandwidth = class->modes[mode].bandwidth;
    return class->kind == LL_STREAM
               ? ll_fits(link, stream + bandwidth, flexible, class->route.reservation)
               : ll_fits(link, stream, flexible + bandwidth, class->route.reservation);
}

int ll_admit(const ll_link *link, const ll_class *class, int stream, int flexible)
{
    const int occupancy = stream + flexible;
    int mode = class->mode_count - 1;
    if (class->policy == LL_THRESHOLDS) {
        while (mode > 0 && occupancy <= class->modes[mode].above)
            mode--;
    } else {
        /* Only the last attempt may compress. */
        for (int earlier = 0; earlier < mode; earlier++)
            if (occupancy + class->modes[earlier].bandwidth <= link->capacity &&
                mode_fits(link, class, earlier, stream, flexible))
                return earlier;
    }
    return mode_fits(link, class, mode, stream, flexible) ? mode : LL_LOST;
}
