#include "mpi/ranks.h"

#include "mpi/post.h"
#include "mpi/wire.h"
#include "src/cli/commands.h"

#include <mpi.h>
#include <string.h>

enum { STOP_CHECK_MICROSECONDS = 200000 };

/* Stands for one thread of a worker rank. */
typedef struct {
    int rank, tag;
    pthread_cond_t has_outcome;
    ll_buffer outcome;
} proxy;

typedef struct {
    post post;
    proxy *proxies;
    int *first_of_rank;
    int count;
    ll_arena arena;
} leader;

static void deliver(void *context, int rank, int tag, ll_buffer bytes)
{
    const leader *self = context;
    proxy *waiting = &self->proxies[self->first_of_rank[rank] + tag];
    waiting->outcome = bytes;
    pthread_cond_signal(&waiting->has_outcome);
}

static ll_status run_remotely(void *context, int worker, const ll_job *job, ll_tally *tally,
                              ll_error *error)
{
    leader *self = context;
    proxy *remote = &self->proxies[worker];
    ll_buffer bytes = {0};
    wire_write_job(job, &bytes);
    if (bytes.failed) {
        ll_buffer_free(&bytes);
        return ll_no_memory(error);
    }
    const ll_watch *watch = job->replication.watch;
    pthread_mutex_lock(&self->post.lock);
    post_send(&self->post, remote->rank, remote->tag, bytes);
    for (bool is_cancelled = false; !remote->outcome.size;) {
        if (!is_cancelled && watch && atomic_load(&watch->stop)) {
            post_send(&self->post, remote->rank, remote->tag, (ll_buffer){0});
            is_cancelled = true;
        }
        post_wait(&self->post, &remote->has_outcome, STOP_CHECK_MICROSECONDS);
    }
    ll_buffer outcome = remote->outcome;
    remote->outcome = (ll_buffer){0};
    pthread_mutex_unlock(&self->post.lock);
    const ll_status status = wire_read_outcome(&outcome, job->system, tally, error);
    ll_buffer_free(&outcome);
    return status;
}

/* 0 if the command line does not say. cli_main() reports what is wrong with it. */
static int threads_asked_for(int argc, char **argv)
{
    cli_call call = {.argc = argc, .argv = argv};
    for (const cli_command *const *command = cli_commands; argc > 1 && *command; command++)
        if (strcmp((*command)->name, argv[1]) == 0)
            call.command = *command;
    ll_error error;
    const int threads =
        call.command && cli_parse(&call, &error) == LL_OK ? call.options.threads : 0;
    ll_arena_free(&call.options.arena);
    return threads;
}

static void meet_workers(leader *self, int ranks, int threads)
{
    int *counts = LL_NEW(&self->arena, int, ranks);
    self->first_of_rank = LL_NEW(&self->arena, int, ranks);
    if (!counts || !self->first_of_rank)
        post_abort("out of memory");
    const int none = 0;
    MPI_Bcast(&threads, 1, MPI_INT, LEADER_RANK, MPI_COMM_WORLD);
    MPI_Gather(&none, 1, MPI_INT, counts, 1, MPI_INT, LEADER_RANK, MPI_COMM_WORLD);
    for (int rank = 0; rank < ranks; rank++) {
        self->first_of_rank[rank] = self->count;
        self->count += counts[rank];
    }
    self->proxies = LL_NEW(&self->arena, proxy, self->count);
    if (!self->proxies)
        post_abort("out of memory");
    for (int rank = 0; rank < ranks; rank++)
        for (int tag = 0; tag < counts[rank]; tag++)
            self->proxies[self->first_of_rank[rank] + tag] =
                (proxy){.rank = rank, .tag = tag, .has_outcome = PTHREAD_COND_INITIALIZER};
}

static void *run_post(void *office)
{
    post_run(office);
    return NULL;
}

int run_leader(int argc, char **argv)
{
    int ranks = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    leader self = {.post = POST_INITIALIZER(deliver, &self)};
    meet_workers(&self, ranks, threads_asked_for(argc, argv));
    pthread_t post_thread;
    if (pthread_create(&post_thread, NULL, run_post, &self.post) != 0)
        post_abort("the system refuses a thread; raise the limit on processes");

    const int code = cli_main(argc, argv, &(ll_remote_workers){self.count, run_remotely, &self});

    pthread_mutex_lock(&self.post.lock);
    for (int rank = LEADER_RANK + 1; rank < ranks; rank++)
        post_send(&self.post, rank, TAG_END, (ll_buffer){0});
    self.post.is_closing = true;
    pthread_mutex_unlock(&self.post.lock);
    pthread_join(post_thread, NULL);
    ll_arena_free(&self.arena);
    return code;
}
