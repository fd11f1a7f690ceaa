/* Linked into losslab-faulty. FAIL_ALLOCATION=N makes the Nth allocation fail, and 0 prints how
 * many there were. DISK_BYTES=N fills the disk once the journal has taken N bytes. */
#include <errno.h>
#include <jansson.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size), *__wrap_realloc(void *old, size_t size);
ssize_t __real_pwrite(int file, const void *bytes, size_t size, off_t offset);
ssize_t __wrap_pwrite(int file, const void *bytes, size_t size, off_t offset);

static atomic_long allocations;
static long failing_allocation, disk_bytes;

static bool fails(void)
{
    return atomic_fetch_add(&allocations, 1) + 1 == failing_allocation;
}

void *__wrap_malloc(size_t size)
{
    return fails() ? NULL : __real_malloc(size);
}
void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : __real_calloc(count, size);
}
void *__wrap_realloc(void *old, size_t size)
{
    return fails() ? NULL : __real_realloc(old, size);
}

ssize_t __wrap_pwrite(int file, const void *bytes, size_t size, off_t offset)
{
    if (disk_bytes >= 0 && offset >= disk_bytes) {
        errno = ENOSPC;
        return -1;
    }
    const bool is_cut = disk_bytes >= 0 && offset + (off_t)size > disk_bytes;
    return __real_pwrite(file, bytes, is_cut ? (size_t)(disk_bytes - offset) : size, offset);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static long setting(const char *name)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : -1;
}

__attribute__((constructor)) static void start(void)
{
    failing_allocation = setting("FAIL_ALLOCATION");
    disk_bytes = setting("DISK_BYTES");
    json_set_alloc_funcs(__wrap_malloc, free);
}

__attribute__((destructor)) static void finish(void)
{
    if (failing_allocation == 0)
        fprintf(stderr, "%ld\n", atomic_load(&allocations));
}
