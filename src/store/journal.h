/* The finished replications of a result folder, so that a broken run resumes. */
#ifndef LL_STORE_JOURNAL_H
#define LL_STORE_JOURNAL_H

#include "src/store/record.h"

typedef struct ll_journal ll_journal;

/* Indexes the records of an open file from `start` on, and cuts off a torn end. The file and
 * its path stay the caller's, and must outlive the journal. */
ll_status ll_journal_load(int file, const char *path, long start, ll_journal **journal,
                          ll_error *error);

/* The records that it had when it was loaded. */
size_t ll_journal_count(const ll_journal *journal);

/* These two are safe from any thread. Only what was loaded is found. */
ll_status ll_journal_find(const ll_journal *journal, const ll_record *record, ll_tally *tally,
                          bool *is_found, ll_error *error);
ll_status ll_journal_add(ll_journal *journal, const ll_record *record, const ll_tally *tally,
                         ll_error *error);

void ll_journal_free(ll_journal *journal);

/* Writes all of the bytes. Returns 0, or the errno. */
int ll_write_at(int file, const char *bytes, size_t size, long offset);

#endif
