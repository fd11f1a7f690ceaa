#include "mpi/post.h"

#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* In microseconds. A long message moves only while its sender is awake. */
enum { SHORTEST_NAP = 50, LONGEST_SENDING_NAP = 500, LONGEST_NAP = 5000, SECOND = 1000000 };

typedef struct letter {
    struct letter *next;
    int rank, tag;
    ll_buffer bytes;
    MPI_Request request;
} letter;

void post_abort(const char *cause)
{
    fprintf(stderr, "losslab: %s\n", cause);
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    exit(EXIT_FAILURE);
}

void post_send(post *self, int rank, int tag, ll_buffer bytes)
{
    letter *added = calloc(1, sizeof *added);
    if (!added) {
        fputs("losslab: out of memory\n", stderr);
        _Exit(EXIT_FAILURE); /* this thread may not call MPI; the launcher ends the others */
    }
    *added = (letter){.rank = rank, .tag = tag, .bytes = bytes};
    *(self->first ? &self->last->next : &self->first) = added;
    self->last = added;
    pthread_cond_signal(&self->has_mail);
}

void post_wait(post *self, pthread_cond_t *signal, long microseconds)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    microseconds += until.tv_nsec / 1000;
    until.tv_sec += microseconds / SECOND;
    until.tv_nsec = microseconds % SECOND * 1000;
    pthread_cond_timedwait(signal, &self->lock, &until);
}

/* The analyser's MPI check knows only requests that end in MPI_Wait. */
/* NOLINTBEGIN(clang-analyzer-optin.mpi.MPI-Checker) */
static void start_sending(letter *mail, letter **under_way)
{
    while (mail) {
        letter *next = mail->next;
        if (mail->bytes.failed || mail->bytes.size > INT_MAX)
            post_abort("out of memory for a message between ranks");
        MPI_Isend(mail->bytes.bytes, (int)mail->bytes.size, MPI_BYTE, mail->rank, mail->tag,
                  MPI_COMM_WORLD, &mail->request);
        mail->next = *under_way;
        *under_way = mail;
        mail = next;
    }
}

static void drop_what_is_sent(letter **under_way)
{
    while (*under_way) {
        letter *mail = *under_way;
        int is_sent = 0;
        MPI_Test(&mail->request, &is_sent, MPI_STATUS_IGNORE);
        if (is_sent) {
            *under_way = mail->next;
            ll_buffer_free(&mail->bytes);
            free(mail);
        } else {
            under_way = &mail->next;
        }
    }
}

static bool receive(post *self)
{
    int has_come = 0, size = 0;
    MPI_Status status;
    /* The first probe may only fetch what the second one finds. */
    for (int probes = 0; probes < 2 && !has_come; probes++)
        MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &status);
    if (!has_come)
        return false;
    MPI_Get_count(&status, MPI_BYTE, &size);
    const ll_buffer bytes = {calloc((size_t)size + 1, 1), (size_t)size, (size_t)size + 1, false};
    if (!bytes.bytes)
        post_abort("out of memory for a message between ranks");
    MPI_Recv(bytes.bytes, size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    pthread_mutex_lock(&self->lock);
    self->deliver(self->context, status.MPI_SOURCE, status.MPI_TAG, bytes);
    pthread_mutex_unlock(&self->lock);
    return true;
}

void post_run(post *self)
{
    letter *under_way = NULL;
    long nap = SHORTEST_NAP;
    pthread_mutex_lock(&self->lock);
    while (!self->is_closing || self->first || under_way) {
        letter *mail = self->first;
        const bool has_sent = mail != NULL;
        self->first = NULL;
        pthread_mutex_unlock(&self->lock);
        start_sending(mail, &under_way);
        drop_what_is_sent(&under_way);
        const bool was_busy = receive(self) || has_sent;
        const long longest = under_way ? LONGEST_SENDING_NAP : LONGEST_NAP;
        /* Naps grow slowly, so that a wait adds little to the time that it has already taken. */
        nap = was_busy ? SHORTEST_NAP : nap < longest ? nap + nap / 8 : longest;
        pthread_mutex_lock(&self->lock);
        if (!was_busy && !self->first)
            post_wait(self, &self->has_mail, nap);
    }
    pthread_mutex_unlock(&self->lock);
}
/* NOLINTEND(clang-analyzer-optin.mpi.MPI-Checker) */
