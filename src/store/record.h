/* One finished replication as a line of a journal. docs/formats.md gives the layout. */
#ifndef LL_STORE_RECORD_H
#define LL_STORE_RECORD_H

#include "sim/engine.h"
#include "src/text/buffer.h"

typedef struct {
    uint64_t fingerprint; /* of its point */
    int64_t calls;
    int replication;
    int row_count, occupancy_size;
} ll_record;

void ll_write_record(const ll_record *record, const ll_tally *tally, ll_buffer *line);

/* Reads which replication a line holds. False if the line is torn or damaged. */
bool ll_read_record_key(const char *line, size_t length, ll_record *record);

/* Fills a zeroed tally from a line that passed that test. False, with the tally untouched, if
 * its sizes are not the record's. */
bool ll_read_record_tally(const char *line, size_t length, const ll_record *record,
                          ll_tally *tally);

#endif
