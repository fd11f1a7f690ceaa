/* Where the options and the files meet. What neither gives is an error, or a guess with a
 * warning. */
#ifndef LL_IMPORT_SETTLE_H
#define LL_IMPORT_SETTLE_H

#include "import/import.h"
#include "import/writer.h"

/* Gives each link a whole capacity and its direction. */
bool import_settle_links(const import_request *request, const import_file *file,
                         import_network *network);

/* Turns the pairs' weights into erlangs. Traffic that is spread evenly goes only to pairs with a
 * path. A demand that has no path is real traffic, so it stays, and is lost. */
bool import_settle_traffic(const import_request *request, const import_file *file,
                           import_plan *plan);

#endif
