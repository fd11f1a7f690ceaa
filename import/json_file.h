/* What the readers of Flex Net Sim's three JSON files share. */
#ifndef LL_IMPORT_JSON_FILE_H
#define LL_IMPORT_JSON_FILE_H

#include "import/network.h"

/* The file's object, to be freed with json_decref(). NULL once a fault is reported. */
json_t *import_parse_json(const import_file *file);

/* Jansson keeps no lines. This finds the line of each of the first `count` entries of the array
 * under a key of the file's object, or with a NULL key, of that object's members. */
int *import_json_lines(const import_file *file, const char *key, size_t count, ll_arena *arena);

/* A node's id, which may be a whole number or a text, as text. Empty if it is neither. */
ll_message import_json_id(const json_t *id);

/* The node that an id stands for. `what` names the id in a message. */
bool import_json_node(const import_network *network, const import_file *file, int line,
                      const char *what, const json_t *id, int *node);

#endif
