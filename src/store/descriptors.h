/* A process may start with standard input, output or error closed. The next file that it opens
 * then gets that number, and whatever the process prints is written into the file. */
#ifndef LL_STORE_DESCRIPTORS_H
#define LL_STORE_DESCRIPTORS_H

/* Fills each closed one with a stand-in that fails when it is used, as the closed one would.
 * Returns a bit for each that it filled. A program keeps them for good. */
unsigned ll_fill_standard_descriptors(void);

/* A library gives them back once it has opened its file or pipe. Keeps errno. */
void ll_vacate_standard_descriptors(unsigned filled);

/* open() with O_CLOEXEC, which never returns a standard descriptor. */
int ll_open(const char *path, int flags);

#endif
