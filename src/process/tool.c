/* For posix_spawn_file_actions_addchdir_np() and pipe2(). */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "src/process/tool.h"

#include "src/process/children.h"
#include "src/process/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

enum { LONGEST_LINE = 300, MILLISECONDS = 1000 };

/* The full path, found before the child changes folder: an entry of PATH may be relative, and an
 * empty one is the current folder. */
static bool find_program(const char *name, char found[PATH_MAX])
{
    const char *path = getenv("PATH");
    for (const char *entry = path ? path : "/usr/local/bin:/usr/bin:/bin";; entry++) {
        const int length = (int)strcspn(entry, ":");
        char here[PATH_MAX] = "";
        struct stat file;
        if ((*entry == '/' || getcwd(here, sizeof here)) &&
            snprintf(found, PATH_MAX, "%s%s%.*s/%s", here, *here ? "/" : "", length, entry, name) <
                PATH_MAX &&
            stat(found, &file) == 0 && S_ISREG(file.st_mode) && access(found, X_OK) == 0)
            return true;
        entry += length;
        if (!*entry)
            return false;
    }
}

/* Returns 0 or an errno. */
static int start(const char *program, const char *folder, const char *const *words, int messages,
                 pid_t *child)
{
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (cause)
        return cause;
    cause = posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    if (!cause)
        cause = posix_spawn_file_actions_adddup2(&actions, messages, STDOUT_FILENO);
    if (!cause)
        cause = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!cause)
        cause = posix_spawn_file_actions_addchdir_np(&actions, folder);
    if (!cause)
        cause = posix_spawn(child, program, &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* Reads to the end, and keeps the last line that is not blank. False if time ran out first. */
static bool listen_to(int messages, int seconds, ll_message *line)
{
    const time_t deadline = (time_t)ll_seconds_now() + seconds;
    size_t length = 0;
    while (!seconds || (time_t)ll_seconds_now() <= deadline) {
        char bytes[4096];
        if (poll(&(struct pollfd){.fd = messages, .events = POLLIN}, 1, MILLISECONDS) <= 0)
            continue;
        const ssize_t count = read(messages, bytes, sizeof bytes);
        if (count == 0 || (count < 0 && errno != EINTR))
            return true;
        for (ssize_t i = 0; i < count; i++) {
            if (bytes[i] == '\n') {
                length = 0;
            } else if (length < LONGEST_LINE && (length || bytes[i] > ' ')) {
                line->text[length++] = bytes[i];
                line->text[length] = '\0';
            }
        }
    }
    return false;
}

static ll_status wait_for(pid_t child, const char *name, int messages, int seconds, ll_error *error)
{
    ll_message said = {0};
    const bool is_in_time = listen_to(messages, seconds, &said);
    if (!is_in_time)
        kill(child, SIGKILL);
    int ending = 0;
    while (waitpid(child, &ending, 0) < 0 && errno == EINTR)
        continue;
    if (!is_in_time)
        return ll_fail(error, LL_TOO_LARGE, "%s was stopped after %d s", name, seconds);
    if (WIFSIGNALED(ending))
        ll_describe(&said, "%s", strsignal(WTERMSIG(ending)));
    return ending ? ll_fail(error, LL_FAILED, "%s failed (%s)", name,
                            *said.text ? said.text : "no message")
                  : LL_OK;
}

ll_status ll_run_tool(const char *folder, const char *const *words, int seconds, ll_error *error)
{
    char program[PATH_MAX];
    if (!find_program(words[0], program))
        return ll_fail(error, LL_NOT_APPLICABLE, "%s is not installed", words[0]);
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return ll_fail(error, LL_FAILED, "cannot start %s: %s", words[0], strerror(errno));
    pid_t child = 0;
    ll_begin_children();
    const int cause = start(program, folder, words, ends[1], &child);
    close(ends[1]);
    const ll_status status =
        cause ? ll_fail(error, LL_FAILED, "cannot start %s: %s", words[0], strerror(cause))
              : wait_for(child, words[0], ends[0], seconds, error);
    ll_end_children();
    close(ends[0]);
    return status;
}
