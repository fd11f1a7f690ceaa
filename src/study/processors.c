/* NOLINTNEXTLINE(bugprone-reserved-identifier): glibc's name, for sched_getaffinity() */
#define _GNU_SOURCE
#include "src/study/request.h"

#include <sched.h>
#include <unistd.h>

int ll_available_threads(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    /* A batch system gives a job only some of the machine's processors. */
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        count = CPU_COUNT(&allowed);
#endif
    return count < 1 ? 1 : count > LL_MAX_THREADS ? LL_MAX_THREADS : (int)count;
}
