#include "src/process/children.h"

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/wait.h>

/* A signal's action belongs to the whole process, so this state must too. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int open_pairs;
static bool is_changed;
static struct sigaction callers;

static bool stop_discarding(void)
{
    if (sigaction(SIGCHLD, NULL, &callers) != 0 ||
        (callers.sa_handler != SIG_IGN && !(callers.sa_flags & SA_NOCLDWAIT)))
        return false;
    struct sigaction ours = callers;
    ours.sa_flags &= ~SA_NOCLDWAIT;
    if (ours.sa_handler == SIG_IGN)
        ours.sa_handler = SIG_DFL;
    return sigaction(SIGCHLD, &ours, NULL) == 0;
}

void ll_begin_children(void)
{
    pthread_mutex_lock(&lock);
    if (open_pairs++ == 0)
        is_changed = stop_discarding();
    pthread_mutex_unlock(&lock);
}

void ll_end_children(void)
{
    const int cause = errno;
    pthread_mutex_lock(&lock);
    assert(open_pairs > 0);
    if (--open_pairs == 0 && is_changed) {
        sigaction(SIGCHLD, &callers, NULL);
        /* The caller's own children that ended meanwhile were meant to be discarded. */
        while (waitpid(-1, NULL, WNOHANG) > 0)
            continue;
    }
    pthread_mutex_unlock(&lock);
    errno = cause;
}
