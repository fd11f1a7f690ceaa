/* For posix_spawn_file_actions_addchdir_np(). */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "src/figures/gnuplot.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

/* Returns 0 or an errno. */
static int start(const char *folder, char *const *words, int messages, pid_t *child)
{
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause)
        return cause;
    cause = posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    cause = cause ? cause : posix_spawn_file_actions_adddup2(&actions, messages, STDOUT_FILENO);
    cause =
        cause ? cause
              : posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    cause = cause ? cause : posix_spawn_file_actions_addchdir_np(&actions, folder);
    cause = cause ? cause : posix_spawnp(child, words[0], &actions, NULL, words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* Reads to the end, and keeps the last line that is not blank. */
static ll_message last_line(int messages)
{
    ll_message line = {0};
    char bytes[4096];
    size_t length = 0;
    for (ssize_t count = 0; (count = read(messages, bytes, sizeof bytes)) != 0;) {
        if (count < 0 && errno != EINTR)
            break;
        for (ssize_t i = 0; i < count; i++) {
            if (bytes[i] == '\n') {
                length = 0;
            } else if (length < 300 && (length || bytes[i] > ' ')) {
                line.text[length++] = bytes[i];
                line.text[length] = '\0';
            }
        }
    }
    return line;
}

ll_status ll_run_gnuplot(const char *folder, const char *script, ll_error *error)
{
    char *const words[] = {"gnuplot", "--default-settings", (char *)script, NULL};
    int ends[2];
    if (pipe(ends) != 0)
        return ll_fail(error, LL_FAILED, "cannot start gnuplot: %s", strerror(errno));
    pid_t child = 0;
    const int cause = start(folder, words, ends[1], &child);
    close(ends[1]);
    const ll_message said = last_line(ends[0]);
    close(ends[0]);
    int ending = 0;
    while (!cause && waitpid(child, &ending, 0) < 0 && errno == EINTR)
        continue;
    /* Some systems report a missing program as a shell would. EACCES may be a folder of PATH. */
    if (cause == ENOENT || cause == EACCES ||
        (WIFEXITED(ending) && WEXITSTATUS(ending) == 127 && !said.text[0]))
        return ll_fail_advising(error, LL_NOT_APPLICABLE,
                                ll_say("the figures have their scripts and data, but no images"),
                                ll_say("install gnuplot (apt install gnuplot-nox) to draw them"));
    if (cause)
        return ll_fail(error, LL_FAILED, "cannot start gnuplot: %s", strerror(cause));
    if (ending != 0)
        return ll_fail_advising(error, LL_FAILED,
                                ll_say("gnuplot failed (%s)", WIFSIGNALED(ending)
                                                                  ? strsignal(WTERMSIG(ending))
                                                              : said.text[0] ? said.text
                                                                             : "no message"),
                                ll_say("it must be version 5.2.6 or later, or use --figures none"));
    return LL_OK;
}
