/* The kinds of call that every pair of nodes makes: a width, or a bit rate whose width depends on
 * the path's length. */
#ifndef LL_IMPORT_SERVICES_H
#define LL_IMPORT_SERVICES_H

#include "import/network.h"

typedef struct {
    int bandwidth;
    double reach; /* the longest path that it serves */
} import_modulation;

typedef struct {
    const char *name;                     /* of its group */
    const import_modulation *modulations; /* in order of preference; at least one */
    int modulation_count;
} import_service;

typedef struct {
    import_service *listed;
    int count;
} import_services;

/* From "1,4,8". The file's name is the option, and its text the option's value. */
bool import_read_bandwidths(const import_file *option, import_services *services, ll_arena *arena);

/* Flex Net Sim's {"100": [{"QPSK": {"slots": 4, "reach": 2720}, ...}], ...}. */
bool import_read_bit_rates(const import_file *file, import_network *network,
                           import_services *services);

/* That of the first modulation that reaches; 0 if none does. */
int import_bandwidth_over(const import_service *service, double length);

#endif
