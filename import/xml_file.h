/* XML through libxml2, in such a way that nothing is fetched. */
#ifndef LL_IMPORT_XML_FILE_H
#define LL_IMPORT_XML_FILE_H

#include "import/network.h"

#include <libxml/tree.h>

/* NULL once a fault is reported. Free it with xmlFreeDoc. */
xmlDoc *import_parse_xml(const import_file *file, ll_arena *arena);

#endif
