#include "src/score/command.h"

#include "src/process/children.h"
#include "src/process/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_OUTPUT_BYTES = 64 << 20 };

extern char **environ;

/* A group of its own gets no Ctrl-C from the terminal. So its leader waits on a pipe that only we
 * hold, and ends the group when we are gone, however that happens. */
#define GUARD "read line; kill -s KILL 0"

enum { READ, WRITE, CLOSED = -1, LONGEST_WAIT_MS = 50 };

typedef struct {
    int lifeline[2], input[2], output[2];
    pid_t guard, child; /* 0 when not running */
    int ending;         /* the child's wait status */
} job;

static void close_end(int *end)
{
    if (*end != CLOSED)
        close(*end);
    *end = CLOSED;
}

/* Both ends lie above the standard streams, even if we were started with those closed. */
static bool open_pipe(int ends[2])
{
    int low[2];
    if (pipe(low) != 0)
        return false;
    for (int end = READ; end <= WRITE; end++) {
        ends[end] = fcntl(low[end], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(low[end]);
    }
    return ends[READ] != CLOSED && ends[WRITE] != CLOSED;
}

/* Returns 0 or an errno. A group of 0 is a new one. */
static int spawn_shell(const char *script, int input, int output, pid_t group, pid_t *child)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    sigaddset(&ignored_here, SIGXFSZ);
    if (posix_spawn_file_actions_init(&files) != 0)
        return ENOMEM;
    int cause = ENOMEM;
    if (posix_spawnattr_init(&attributes) == 0) {
        char *const words[] = {"sh", "-c", (char *)script, NULL};
        if (!posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO) &&
            !(output != CLOSED &&
              posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO)) &&
            !posix_spawnattr_setpgroup(&attributes, group) &&
            !posix_spawnattr_setsigdefault(&attributes, &ignored_here) &&
            !posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF))
            cause = posix_spawn(child, "/bin/sh", &files, &attributes, words, environ);
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&files);
    *child = cause ? 0 : *child;
    return cause;
}

/* We keep the input's reading end open, so a command that ignores its input raises no SIGPIPE. */
static int start(job *self, const char *command)
{
    if (!open_pipe(self->lifeline) || !open_pipe(self->input) || !open_pipe(self->output) ||
        fcntl(self->input[WRITE], F_SETFL, O_NONBLOCK) != 0 ||
        fcntl(self->output[READ], F_SETFL, O_NONBLOCK) != 0)
        return errno;
    int cause = spawn_shell(GUARD, self->lifeline[READ], CLOSED, 0, &self->guard);
    if (!cause)
        cause =
            spawn_shell(command, self->input[READ], self->output[WRITE], self->guard, &self->child);
    close_end(&self->output[WRITE]);
    return cause;
}

static ll_status take_output(job *self, ll_buffer *output, ll_error *error)
{
    while (self->output[READ] != CLOSED) {
        char block[1 << 16];
        const ssize_t size = read(self->output[READ], block, sizeof block);
        if (size < 0)
            break;
        if (size == 0)
            close_end(&self->output[READ]);
        ll_buffer_add(output, block, (size_t)size);
        if (output->failed)
            return ll_no_memory(error);
        if (output->size > MOST_OUTPUT_BYTES)
            return ll_fail_advising(
                error, LL_FAILED,
                ll_say("printed more than %d MiB and was stopped", MOST_OUTPUT_BYTES >> 20),
                ll_say("print each row once"));
    }
    return LL_OK;
}

/* Ends when the command does, even if something that it left running holds its output open. */
static ll_status converse(job *self, const char *input, double seconds, const ll_observer *observer,
                          ll_buffer *output, ll_error *error)
{
    const double deadline = ll_seconds_now() + seconds;
    size_t left = strlen(input);
    for (int wait_ms = 1;; wait_ms += wait_ms < LONGEST_WAIT_MS) {
        const ssize_t sent = left ? write(self->input[WRITE], input, left) : 0;
        input += sent > 0 ? sent : 0;
        left -= sent > 0 ? (size_t)sent : 0;
        if (!left)
            close_end(&self->input[WRITE]);
        const pid_t ended = waitpid(self->child, &self->ending, WNOHANG);
        self->child = ended ? 0 : self->child;
        if (ended < 0)
            return ll_fail(error, LL_FAILED, "could not be waited for: %s", strerror(errno));
        LL_TRY(take_output(self, output, error));
        if (ended)
            return LL_OK;
        if (ll_observer_stops(observer))
            return ll_fail(error, LL_STOPPED, "stopped");
        if (ll_seconds_now() > deadline)
            return ll_fail_advising(error, LL_FAILED,
                                    ll_say("timed out after %g s and was stopped", seconds),
                                    ll_say("allow more with --timeout"));
        struct pollfd ends[] = {{.fd = self->input[WRITE], .events = POLLOUT},
                                {.fd = self->output[READ], .events = POLLIN}};
        poll(ends, 2, wait_ms);
    }
}

static void end_process(pid_t process)
{
    if (!process)
        return;
    kill(process, SIGKILL);
    while (waitpid(process, NULL, 0) < 0 && errno == EINTR)
        continue;
}

static void finish(job *self)
{
    if (self->guard)
        kill(-self->guard, SIGKILL);
    end_process(self->child);
    end_process(self->guard);
    for (int end = READ; end <= WRITE; end++) {
        close_end(&self->lifeline[end]);
        close_end(&self->input[end]);
        close_end(&self->output[end]);
    }
}

static ll_status judge_ending(int ending, ll_error *error)
{
    if (WIFSIGNALED(ending))
        return ll_fail(error, LL_FAILED, "was ended by signal %d (%s)", WTERMSIG(ending),
                       strsignal(WTERMSIG(ending)));
    const int code = WEXITSTATUS(ending);
    /* The shell's own ways of saying these. */
    if (code > 128 && code <= 128 + SIGSYS)
        return ll_fail(error, LL_FAILED, "ended with exit status %d, as after signal %d (%s)", code,
                       code - 128, strsignal(code - 128));
    if (code == 126 || code == 127)
        return ll_fail_advising(error, LL_FAILED,
                                ll_say("ended with exit status %d: the shell could not %s it", code,
                                       code == 126 ? "run" : "find"),
                                ll_say("check its path"));
    return code ? ll_fail(error, LL_FAILED, "ended with exit status %d", code) : LL_OK;
}

ll_status ll_run_command(const char *command, const char *input, double seconds,
                         const ll_observer *observer, ll_buffer *output, ll_error *error)
{
    job self = {
        .lifeline = {CLOSED, CLOSED}, .input = {CLOSED, CLOSED}, .output = {CLOSED, CLOSED}};
    ll_begin_children();
    const int cause = start(&self, command);
    const ll_status status =
        cause ? ll_fail(error, LL_FAILED, "could not be started: %s", strerror(cause))
              : converse(&self, input, seconds, observer, output, error);
    finish(&self);
    ll_end_children();
    return status == LL_OK ? judge_ending(self.ending, error) : status;
}
