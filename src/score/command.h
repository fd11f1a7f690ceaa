/* Runs a user's shell command as a filter, within a time limit. */
#ifndef LL_SCORE_COMMAND_H
#define LL_SCORE_COMMAND_H

#include "src/study/observer.h"
#include "src/text/buffer.h"

/* Gives `input` to the command, which need not read it, and appends what it prints. Its standard
 * error is ours. Anything but exit status 0 in time is LL_FAILED, with words that follow "the
 * command". The observer may stop it. Nothing that it started in its process group outlives the
 * call, or this process. */
ll_status ll_run_command(const char *command, const char *input, double seconds,
                         const ll_observer *observer, ll_buffer *output, ll_error *error);

#endif
