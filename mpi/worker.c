#include "mpi/ranks.h"

#include "mpi/post.h"
#include "mpi/wire.h"

#include <mpi.h>
#include <stdlib.h>

typedef struct {
    post *post;
    int number;
    pthread_t thread;
    pthread_cond_t has_job;
    ll_buffer job;
    ll_watch watch;
} slot;

static void *run_jobs(void *argument)
{
    slot *self = argument;
    pthread_mutex_lock(&self->post->lock);
    while (!self->post->is_closing) {
        if (!self->job.size) {
            pthread_cond_wait(&self->has_job, &self->post->lock);
            continue;
        }
        ll_buffer job = self->job, outcome = {0};
        self->job = (ll_buffer){0};
        pthread_mutex_unlock(&self->post->lock);
        wire_run_job(&job, &self->watch, &outcome);
        ll_buffer_free(&job);
        pthread_mutex_lock(&self->post->lock);
        post_send(self->post, LEADER_RANK, self->number, outcome);
    }
    pthread_mutex_unlock(&self->post->lock);
    return NULL;
}

static void deliver(void *context, int rank, int tag, ll_buffer bytes)
{
    (void)rank;
    slot *slots = context;
    if (tag == TAG_END)
        slots[0].post->is_closing = true;
    else
        atomic_store(&slots[tag].watch.stop, bytes.size == 0);
    if (bytes.size) {
        slots[tag].job = bytes;
        pthread_cond_signal(&slots[tag].has_job);
    } else {
        ll_buffer_free(&bytes);
    }
}

void run_worker(void)
{
    int wanted = 0, started = 0;
    MPI_Bcast(&wanted, 1, MPI_INT, LEADER_RANK, MPI_COMM_WORLD);
    if (!wanted)
        wanted = ll_available_threads();
    slot *slots = calloc(LL_MAX_THREADS, sizeof *slots);
    if (!slots)
        post_abort("out of memory");
    post office = POST_INITIALIZER(deliver, slots);
    slots[0].post = &office;
    /* If the system refuses a thread, the others do its share. */
    for (; started < wanted && started < LL_MAX_THREADS; started++) {
        slot *next = &slots[started];
        *next = (slot){.post = &office, .number = started, .has_job = PTHREAD_COND_INITIALIZER};
        if (pthread_create(&next->thread, NULL, run_jobs, next) != 0)
            break;
    }
    MPI_Gather(&started, 1, MPI_INT, NULL, 0, MPI_INT, LEADER_RANK, MPI_COMM_WORLD);
    post_run(&office);
    for (int s = 0; s < started; s++) {
        pthread_cond_signal(&slots[s].has_job);
        pthread_join(slots[s].thread, NULL);
    }
    free(slots);
}
