#include "src/store/record.h"

#include "src/store/fingerprint.h"

#include <string.h>

enum { DIGITS = 16, WORD = DIGITS + 1 };
enum { FINGERPRINT, CALLS, REPLICATION, ROWS, FIRST_LEVEL, LEVELS, DURATION, VALUES };

static const char digits[] = "0123456789abcdef";

static void add_word(ll_buffer *line, uint64_t value, char after)
{
    char word[WORD];
    for (int d = 0; d < DIGITS; d++)
        word[d] = digits[value >> (60 - 4 * d) & 15];
    word[DIGITS] = after;
    ll_buffer_add(line, word, WORD);
}

static void add_reals(ll_buffer *line, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &values[i], sizeof bits);
        add_word(line, bits, ' ');
    }
}

void ll_write_record(const ll_record *record, const ll_tally *tally, ll_buffer *line)
{
    /* A large link is seen in a narrow band of its levels. */
    int first = 0, end = record->occupancy_size;
    while (first < end && tally->occupancy[first] == 0)
        first++;
    while (first < end && tally->occupancy[end - 1] == 0)
        end--;
    const uint64_t head[] = {record->fingerprint, record->calls, record->replication,
                             record->row_count,   first,         end - first};
    for (int i = 0; i < DURATION; i++)
        add_word(line, head[i], ' ');
    add_reals(line, &tally->duration, 1);
    add_reals(line, tally->amount, record->row_count);
    add_reals(line, tally->base, record->row_count);
    add_reals(line, tally->occupancy + first, end - first);
    add_word(line, ll_checksum(ll_buffer_text(line), line->size), '\n');
}

static uint64_t word_at(const char *line, size_t place)
{
    uint64_t value = 0;
    for (const char *digit = line + place * WORD; digit < line + place * WORD + DIGITS; digit++)
        value = value << 4 | ((*digit <= '9' ? *digit - '0' : *digit - 'a' + 10) & 15);
    return value;
}

bool ll_read_record_key(const char *line, size_t length, ll_record *record)
{
    const size_t words = length / WORD;
    if (length % WORD || words <= VALUES || line[length - 1] != '\n' ||
        word_at(line, words - 1) != ll_checksum(line, length - WORD))
        return false;
    *record = (ll_record){.fingerprint = word_at(line, FINGERPRINT),
                          .calls = (int64_t)word_at(line, CALLS),
                          .replication = (int)word_at(line, REPLICATION)};
    return true;
}

static void read_reals(const char *line, size_t place, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint64_t bits = word_at(line, place + i);
        memcpy(&values[i], &bits, sizeof bits);
    }
}

bool ll_read_record_tally(const char *line, size_t length, const ll_record *record, ll_tally *tally)
{
    const uint64_t rows = word_at(line, ROWS), size = record->occupancy_size;
    const uint64_t first = word_at(line, FIRST_LEVEL), levels = word_at(line, LEVELS);
    if (rows != (uint64_t)record->row_count || first > size || levels > size - first ||
        length / WORD != VALUES + 2 * rows + levels + 1)
        return false;
    read_reals(line, DURATION, &tally->duration, 1);
    read_reals(line, VALUES, tally->amount, rows);
    read_reals(line, VALUES + rows, tally->base, rows);
    read_reals(line, VALUES + 2 * rows, tally->occupancy + first, levels);
    return true;
}
