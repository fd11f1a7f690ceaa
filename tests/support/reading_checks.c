#include "tests/support/reading_checks.h"

#include <stdio.h>
#include <string.h>

static reading accepted(const char *bytes, size_t size, const char *sets)
{
    const reading self = read_bytes(bytes, size, sets);
    ck_assert_msg(self.status == LL_OK, "refused: %.1000s%.1000s", self.messages.bytes, bytes);
    return self;
}

void assert_means(const char *text, const char *sets, const char *part)
{
    reading self = accepted(text, strlen(text), sets);
    ck_assert_msg(strstr(self.meaning.bytes, part), "no '%s' in\n%.2000s", part,
                  self.meaning.bytes);
    reading_free(&self);
}

void assert_same_bytes(const char *bytes, size_t size, const char *sets, const char *clean)
{
    reading got = accepted(bytes, size, sets), wanted = accepted(clean, strlen(clean), NULL);
    ck_assert_str_eq(got.messages.bytes, "");
    ck_assert_msg(strcmp(got.meaning.bytes, wanted.meaning.bytes) == 0,
                  "%.500s means\n%.1500s\nnot\n%.1500s", bytes, got.meaning.bytes,
                  wanted.meaning.bytes);
    reading_free(&got);
    reading_free(&wanted);
}

void assert_same(const char *text, const char *sets, const char *clean)
{
    assert_same_bytes(text, strlen(text), sets, clean);
}

static void assert_one_message(reading *self, const char *bytes, int line, const char *words)
{
    char start[32] = "--set: ";
    if (line)
        snprintf(start, sizeof start, "test.cfg:%d: ", line);
    const char *message = self->messages.bytes, *end = strchr(message, '\n');
    ck_assert_msg(end && !end[1] && !strncmp(message, start, strlen(start)) &&
                      strstr(message, words) && strstr(message, "; "),
                  "wanted only '%s...%s', with advice; got\n%.1500sfrom\n%.1000s", start, words,
                  message, bytes);
    reading_free(self);
}

void assert_refused_bytes(const char *bytes, size_t size, const char *sets, int line,
                          const char *words)
{
    reading self = read_bytes(bytes, size, sets);
    ck_assert_msg(self.status == LL_BAD_INPUT, "not refused for '%s':\n%.1000s", words, bytes);
    assert_one_message(&self, bytes, line, words);
}

void assert_refused(const char *text, const char *sets, int line, const char *words)
{
    assert_refused_bytes(text, strlen(text), sets, line, words);
}

void assert_warned(const char *text, int line, const char *words)
{
    reading self = accepted(text, strlen(text), NULL);
    ck_assert_ptr_nonnull(strstr(self.messages.bytes, ": warning: "));
    assert_one_message(&self, text, line, words);
}
