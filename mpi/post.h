/* Messages between ranks. One thread makes every MPI call for the others. It polls and sleeps,
 * since a blocking MPI call would keep a core busy. */
#ifndef LL_MPI_POST_H
#define LL_MPI_POST_H

#include "src/text/buffer.h"

#include <pthread.h>

/* Takes over the bytes. Called on the post's thread, with its lock held. */
typedef void post_delivery(void *context, int rank, int tag, ll_buffer bytes);

typedef struct {
    post_delivery *deliver;
    void *context;
    pthread_mutex_t lock; /* guards the rest, and whatever `deliver` touches */
    pthread_cond_t has_mail;
    struct letter *first, *last; /* not yet handed to MPI */
    bool is_closing;
} post;

#define POST_INITIALIZER(deliver_, context_)                                                       \
    {                                                                                              \
        .deliver = (deliver_), .context = (context_), .lock = PTHREAD_MUTEX_INITIALIZER,           \
        .has_mail = PTHREAD_COND_INITIALIZER                                                       \
    }

/* Takes over the bytes, and returns at once. Needs the lock. Letters to a rank keep their order. */
void post_send(post *self, int rank, int tag, ll_buffer bytes);

/* Sends and delivers until `is_closing` is set and all is sent. */
void post_run(post *self);

/* Waits for a signal, or this long. Needs the lock. */
void post_wait(post *self, pthread_cond_t *signal, long microseconds);

/* Ends the whole job. What the journal holds is kept. */
_Noreturn void post_abort(const char *cause);

#endif
