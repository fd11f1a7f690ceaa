/* The formats of topology files. */
#ifndef LL_IMPORT_READERS_H
#define LL_IMPORT_READERS_H

#include "import/network.h"

/* Tells the format from the text, since files' endings vary: SNDlib's is just .txt. */
bool import_read_network(const import_file *file, import_network *network);

bool import_read_gml(const import_file *file, import_network *network);
bool import_read_graphml(const import_file *file, import_network *network);
bool import_read_sndlib(const import_file *file, import_network *network);
bool import_read_flex_network(const import_file *file, import_network *network);
bool import_read_edge_list(const import_file *file, import_network *network);

/* A matrix or a list in CSV. It replaces any demands that the network had. */
bool import_read_traffic(const import_file *file, import_network *network);

#endif
