/* A process that ignores SIGCHLD cannot learn how its children ended: the system discards them.
 * Our caller may have left it so, and a program inherits that. */
#ifndef LL_PROCESS_CHILDREN_H
#define LL_PROCESS_CHILDREN_H

/* Call the first before starting a child, and the second after waiting for it. Between them
 * waitpid() works; afterwards SIGCHLD is as it was. Pairs may overlap, on any threads. */
void ll_begin_children(void);
void ll_end_children(void);

#endif
