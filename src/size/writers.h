/* A sizing as text. */
#ifndef LL_SIZE_WRITERS_H
#define LL_SIZE_WRITERS_H

#include "src/size/size.h"
#include "src/store/files.h"

typedef struct {
    const ll_sizing *sizing;
    const char *stamp;
} ll_size_report;

/* The content is an ll_size_report. */
ll_writer ll_write_size_table, ll_write_size_csv, ll_write_size_json;

/* Appends a line for each thing that someone who takes only the answer must know. */
void ll_list_size_warnings(const ll_sizing *sizing, int point, ll_buffer *lines);

/* Appends lines that say how the answer was found, and how far it can be trusted. */
void ll_list_size_remarks(const ll_sizing *sizing, int point, ll_buffer *lines);

#endif
