#include "src/text/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(ll_buffer *buffer, size_t added)
{
    if (buffer->failed)
        return false;
    if (buffer->bytes && buffer->size + added < buffer->room)
        return true;
    const size_t room = buffer->size + buffer->size / 2 + added + 64;
    char *bytes = realloc(buffer->bytes, room);
    if (!bytes) {
        buffer->failed = true;
        return false;
    }
    buffer->bytes = bytes;
    buffer->room = room;
    return true;
}

void ll_buffer_add(ll_buffer *buffer, const void *bytes, size_t size)
{
    if (!make_room(buffer, size))
        return;
    if (size)
        memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
}

void ll_buffer_printf(ll_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (!make_room(buffer, size))
        return;
    va_start(arguments, format);
    vsnprintf(buffer->bytes + buffer->size, size + 1, format, arguments);
    va_end(arguments);
    buffer->size += size;
}

const char *ll_buffer_text(const ll_buffer *buffer)
{
    return buffer->bytes ? buffer->bytes : "";
}

void ll_buffer_clear(ll_buffer *buffer)
{
    buffer->size = 0;
    if (buffer->bytes)
        buffer->bytes[0] = '\0';
}

void ll_buffer_free(ll_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (ll_buffer){0};
}
