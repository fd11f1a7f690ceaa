/* The one way in for users' files: any usual encoding becomes UTF-8 with \n line ends. */
#ifndef LL_TEXT_DECODE_H
#define LL_TEXT_DECODE_H

#include "src/text/buffer.h"

enum { LL_MAX_FILE_BYTES = 256 << 20 };

/* Appends a file's bytes; "-" is standard input. The message does not name the file. */
ll_status ll_read_file(const char *path, ll_buffer *bytes, ll_error *error);

/* Reads UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and Windows-1252.
 * On LL_BAD_INPUT, `line` says where. */
ll_status ll_decode(const char *bytes, size_t size, ll_buffer *text, int *line, ll_error *error);

#endif
