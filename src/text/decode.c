#include "src/text/decode.h"

#include "src/text/unicode.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

enum { CHUNK = 16384, DOS_END_OF_FILE = 0x1A };

ll_status ll_read_file(const char *path, ll_buffer *bytes, ll_error *error)
{
    const bool is_standard_input = strcmp(path, "-") == 0;
    FILE *file = is_standard_input ? stdin : fopen(path, "rb");
    int cause = file ? 0 : errno;
    if (file) {
        char chunk[CHUNK];
        size_t size = 0;
        do {
            size = fread(chunk, 1, sizeof chunk, file);
            cause = ferror(file) ? errno : 0;
            ll_buffer_add(bytes, chunk, size);
        } while (size == sizeof chunk && bytes->size <= LL_MAX_FILE_BYTES && !bytes->failed);
        if (!is_standard_input)
            fclose(file);
    }
    if (bytes->failed || cause == ENOMEM)
        return ll_no_memory(error);
    if (cause)
        return ll_fail(error, LL_BAD_INPUT, "cannot read this file: %s", strerror(cause));
    if (bytes->size > LL_MAX_FILE_BYTES)
        return ll_fail(error, LL_TOO_LARGE, "the file's size is past the limit of %d MiB",
                       LL_MAX_FILE_BYTES >> 20);
    return LL_OK;
}

/* NULL for a byte encoding. Without a mark, the zeros of leading ASCII give a wide one away. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size >= 4 && memcmp(bytes, "\xFF\xFE\0\0", 4) == 0)
        return "UTF-32LE";
    if (size >= 4 && memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32BE";
    if (size >= 2 && memcmp(bytes, "\xFF\xFE", 2) == 0)
        return "UTF-16LE";
    if (size >= 2 && memcmp(bytes, "\xFE\xFF", 2) == 0)
        return "UTF-16BE";
    size_t zeros[2] = {0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == '\0';
    if (size >= 4 && zeros[1] > size / 4 && zeros[0] < size / 8 + 1)
        return "UTF-16LE";
    if (size >= 4 && zeros[0] > size / 4 && zeros[1] < size / 8 + 1)
        return "UTF-16BE";
    return NULL;
}

static int line_at(const char *text, size_t end)
{
    int line = 1;
    for (size_t i = 0; i < end; i++)
        line += text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n');
    return line;
}

static ll_status convert(const char *encoding, const char *bytes, size_t size, ll_buffer *text,
                         ll_error *error)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1 && errno == ENOMEM)
        return ll_no_memory(error);
    if ((intptr_t)converter == -1)
        return ll_fail_advising(error, LL_FAILED, ll_say("this system cannot read %s", encoding),
                                ll_say("save the file as UTF-8"));
    char *in = (char *)bytes;
    bool valid = true;
    while (size && valid) {
        char chunk[CHUNK], *out = chunk;
        size_t room = sizeof chunk;
        valid = iconv(converter, &in, &size, &out, &room) != (size_t)-1 || errno == E2BIG;
        ll_buffer_add(text, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    return valid ? LL_OK
                 : ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("this is neither UTF-8 nor %s text", encoding),
                                    ll_say("save the file as UTF-8"));
}

static void normalise(ll_buffer *text)
{
    const char *from = text->bytes;
    char *to = text->bytes;
    while (strncmp(from, "\xEF\xBB\xBF", 3) == 0)
        from += 3;
    for (; *from && !(from[0] == DOS_END_OF_FILE && !from[1]); from++) {
        if (*from != '\r') {
            *to++ = *from;
            continue;
        }
        /* Text-mode transfers can double the CR of a CR LF. */
        if (from[1] != '\n' && !(from[1] == '\r' && from[2] == '\n'))
            *to++ = '\n';
    }
    *to = '\0';
    text->size = (size_t)(to - text->bytes);
}

/* Files that people mistake for text, by their first bytes. */
static ll_status refuse_container(const char *bytes, size_t size, ll_error *error)
{
    static const struct {
        const char *start, *what, *advice;
    } kinds[] = {{"PK\x03\x04", "a workbook (.xlsx, .ods) or another ZIP archive",
                  "save the sheet as CSV, or unpack the archive"},
                 {"\xD0\xCF\x11\xE0", "a workbook (.xls) or another Office document",
                  "save the sheet as CSV"},
                 {"\x1F\x8B\x08", "compressed with gzip", "unpack it with gunzip"},
                 {"%PDF-", "a PDF document", "export the data as CSV"},
                 {"SQLite format 3", "an SQLite database", "export the table as CSV"}};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (size >= strlen(kinds[i].start) &&
            !memcmp(bytes, kinds[i].start, strlen(kinds[i].start)))
            return ll_fail_advising(error, LL_BAD_INPUT,
                                    ll_say("this file is %s, not text", kinds[i].what),
                                    ll_say("%s", kinds[i].advice));
    return LL_OK;
}

ll_status ll_decode(const char *bytes, size_t size, ll_buffer *text, int *line, ll_error *error)
{
    *line = 0;
    LL_TRY(refuse_container(bytes, size, error));
    const char *encoding = wide_encoding(bytes, size);
    ll_buffer_add(text, bytes, encoding ? 0 : size);
    if (!encoding && !text->failed && !ll_is_utf8(text->bytes)) {
        ll_buffer_clear(text);
        encoding = "WINDOWS-1252";
        if (size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) {
            bytes += 3;
            size -= 3;
        }
    }
    const ll_status status = encoding ? convert(encoding, bytes, size, text, error) : LL_OK;
    if (text->failed)
        return ll_no_memory(error);
    const size_t length = strlen(text->bytes);
    if (length < text->size || status != LL_OK)
        *line = line_at(text->bytes, length);
    if (length < text->size)
        return ll_fail_advising(error, LL_BAD_INPUT,
                                ll_say("a NUL byte, so this is not a text file"),
                                ll_say("save it as plain UTF-8 text"));
    LL_TRY(status);
    normalise(text);
    return LL_OK;
}
