#include "src/store/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { SECONDS_BETWEEN_SYNCS = 2 };

typedef struct {
    ll_record record;
    long offset;
    size_t length;
} entry;

struct ll_journal {
    int file;
    const char *path;
    ll_buffer entries; /* sorted */
    pthread_mutex_t lock;
    long end;
    time_t last_sync;
};

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

static int compare_entries(const void *left, const void *right)
{
    const ll_record *a = &((const entry *)left)->record, *b = &((const entry *)right)->record;
    return a->fingerprint != b->fingerprint ? ORDER(a->fingerprint, b->fingerprint)
           : a->calls != b->calls           ? ORDER(a->calls, b->calls)
                                            : ORDER(a->replication, b->replication);
}

static ll_status cannot(const ll_journal *journal, const char *verb, int cause, ll_error *error)
{
    if (cause == ENOMEM)
        return ll_no_memory(error);
    return ll_fail(error, LL_FAILED, "cannot %s %s: %s", verb, journal->path, strerror(cause));
}

/* A damaged line is passed over, and its replication runs again. Returns 0, or the errno. */
static int index_lines(ll_journal *journal, FILE *in)
{
    char *line = NULL;
    size_t room = 0;
    ssize_t length;
    for (long offset = journal->end; (length = getline(&line, &room, in)) > 0; offset += length) {
        entry found = {.offset = offset, .length = length};
        if (ll_read_record_key(line, length, &found.record)) {
            ll_buffer_add(&journal->entries, &found, sizeof found);
            journal->end = offset + length;
        }
    }
    /* Stopping early would cut off good records. */
    const int cause = journal->entries.failed ? ENOMEM : feof(in) ? 0 : errno ? errno : EIO;
    free(line);
    return cause;
}

static int read_entries(ll_journal *journal)
{
    const int copy = fcntl(journal->file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    FILE *in = copy >= 0 ? fdopen(copy, "r") : NULL;
    if (!in) {
        const int cause = errno;
        if (copy >= 0)
            close(copy);
        return cause ? cause : ENOMEM;
    }
    const int cause = fseek(in, journal->end, SEEK_SET) == 0 ? index_lines(journal, in) : errno;
    fclose(in);
    return cause;
}

ll_status ll_journal_load(int file, const char *path, long start, ll_journal **journal,
                          ll_error *error)
{
    ll_journal *self = *journal = malloc(sizeof *self);
    if (!self)
        return ll_no_memory(error);
    *self =
        (ll_journal){.file = file, .path = path, .lock = PTHREAD_MUTEX_INITIALIZER, .end = start};
    const int cause = read_entries(self);
    if (cause)
        return cannot(self, "read", cause, error);
    if (self->entries.size)
        qsort(self->entries.bytes, ll_journal_count(self), sizeof(entry), compare_entries);
    self->last_sync = time(NULL);
    return ftruncate(file, self->end) == 0 ? LL_OK : cannot(self, "write", errno, error);
}

size_t ll_journal_count(const ll_journal *journal)
{
    return journal->entries.size / sizeof(entry);
}

ll_status ll_journal_find(const ll_journal *journal, const ll_record *record, ll_tally *tally,
                          bool *is_found, ll_error *error)
{
    const entry wanted = {.record = *record};
    const entry *found = bsearch(&wanted, ll_buffer_text(&journal->entries),
                                 ll_journal_count(journal), sizeof wanted, compare_entries);
    *is_found = false;
    if (!found)
        return LL_OK;
    char *line = malloc(found->length);
    if (!line)
        return ll_no_memory(error);
    const ssize_t length = pread(journal->file, line, found->length, found->offset);
    const int cause = errno;
    ll_record key;
    *is_found = length > 0 && ll_read_record_key(line, length, &key) &&
                ll_read_record_tally(line, length, record, tally);
    free(line);
    return length < 0 ? cannot(journal, "read", cause, error) : LL_OK;
}

int ll_write_at(int file, const char *bytes, size_t size, long offset)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = pwrite(file, bytes + done, size - done, offset + (long)done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += written > 0 ? written : 0;
    }
    return 0;
}

ll_status ll_journal_add(ll_journal *journal, const ll_record *record, const ll_tally *tally,
                         ll_error *error)
{
    ll_buffer line = {0};
    ll_write_record(record, tally, &line);
    pthread_mutex_lock(&journal->lock);
    int cause =
        line.failed ? ENOMEM : ll_write_at(journal->file, line.bytes, line.size, journal->end);
    journal->end += cause ? 0 : (long)line.size;
    /* A killed process loses nothing that it wrote. Syncing is for a power cut, and is slow. */
    const bool is_due = time(NULL) - journal->last_sync >= SECONDS_BETWEEN_SYNCS;
    journal->last_sync = is_due ? time(NULL) : journal->last_sync;
    pthread_mutex_unlock(&journal->lock);
    if (!cause && is_due && fsync(journal->file) != 0 && errno != EINVAL)
        cause = errno;
    ll_buffer_free(&line);
    return cause ? cannot(journal, "write", cause, error) : LL_OK;
}

void ll_journal_free(ll_journal *journal)
{
    if (!journal)
        return;
    ll_buffer_free(&journal->entries);
    pthread_mutex_destroy(&journal->lock);
    free(journal);
}
