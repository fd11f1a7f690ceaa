/* Rewrites what other programs put in GML and igraph does not read. */
#ifndef LL_IMPORT_GML_TEXT_H
#define LL_IMPORT_GML_TEXT_H

#include "import/network.h"

/* Starts as {0}. igraph keeps no lines, so there is an int here for each node and edge. */
typedef struct {
    ll_buffer text; /* with the file's lines */
    ll_buffer node_lines, edge_lines;
} import_gml_text;

bool import_prepare_gml(const import_file *file, import_gml_text *prepared);

/* Turns &#233; and &eacute; into é, in place. */
void import_unescape_gml(char *text);

void import_gml_text_free(import_gml_text *prepared);

#endif
