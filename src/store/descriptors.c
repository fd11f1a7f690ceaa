#include "src/store/descriptors.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

enum { READ_AND_WRITE_FOR_ALL = 0666 }; /* less the user's umask */

/* The root folder is there even where /dev is not, and can be neither read nor written. */
unsigned ll_fill_standard_descriptors(void)
{
    unsigned filled = 0;
    int file;
    while ((file = open("/", O_RDONLY | O_CLOEXEC)) >= 0 && file <= STDERR_FILENO)
        filled |= 1U << file;
    if (file >= 0)
        close(file);
    return filled;
}

void ll_vacate_standard_descriptors(unsigned filled)
{
    const int cause = errno;
    for (int file = 0; file <= STDERR_FILENO; file++)
        if (filled & 1U << file)
            close(file);
    errno = cause;
}

int ll_open(const char *path, int flags)
{
    const unsigned filled = ll_fill_standard_descriptors();
    int file = open(path, flags | O_CLOEXEC, READ_AND_WRITE_FOR_ALL);
    /* Another thread may have just given its stand-ins back. */
    if (file >= 0 && file <= STDERR_FILENO) {
        const int low = file;
        file = fcntl(low, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        ll_vacate_standard_descriptors(1U << low);
    }
    ll_vacate_standard_descriptors(filled);
    return file;
}
