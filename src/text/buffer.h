/* A growing string or array of bytes. */
#ifndef LL_TEXT_BUFFER_H
#define LL_TEXT_BUFFER_H

#include "model/status.h"

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. */
typedef struct {
    char *bytes; /* NUL-terminated once anything was added */
    size_t size, room;
    bool failed; /* stays set once memory has run out; later additions do nothing */
} ll_buffer;

void ll_buffer_add(ll_buffer *buffer, const void *bytes, size_t size);
void ll_buffer_printf(ll_buffer *buffer, const char *format, ...) LL_PRINTF(2, 3);

/* The contents, or "" while there are none. */
const char *ll_buffer_text(const ll_buffer *buffer);

void ll_buffer_clear(ll_buffer *buffer);
void ll_buffer_free(ll_buffer *buffer);

#endif
