#include "sim/vector/paths.h"

#include <strings.h>

ll_status ll_choose_path(const char *name, ll_advance **advance, ll_error *error)
{
    /* Fastest first. NULL where the processor lacks the instructions. */
    const struct {
        const char *name;
        ll_advance *advance;
    } paths[] = {
#ifdef LL_X86_PATHS
        {"avx512", __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")
                       ? ll_advance_avx512
                       : NULL},
        {"avx2",
         __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? ll_advance_avx2 : NULL},
#else
        {"avx512", NULL},
        {"avx2", NULL},
#endif
        {"portable", ll_advance_portable},
    };
    const bool forced = name && *name;
    for (size_t at = 0; at < sizeof paths / sizeof *paths; at++) {
        *advance = paths[at].advance;
        if (forced ? strcasecmp(name, paths[at].name) != 0 : !*advance)
            continue;
        if (!*advance)
            return ll_fail_advising(
                error, LL_BAD_INPUT,
                ll_say("LOSSLAB_SIMD asks for %s, which this processor lacks", paths[at].name),
                ll_say("unset it, or write portable"));
        return LL_OK;
    }
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("LOSSLAB_SIMD is '%.40s', which is no vector path", name),
                            ll_say("write avx512, avx2 or portable, or unset it"));
}
