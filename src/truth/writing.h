/* What the writers of `score` and `size` share. */
#ifndef LL_TRUTH_WRITING_H
#define LL_TRUTH_WRITING_H

#include "src/config/scenario.h"
#include "src/report/json_writer.h"

/* Opens the object, and writes what the files of score and size all start with. */
void ll_start_stamped_json(ll_json_writer *stream, const char *stamp, const ll_scenario *scenario);

/* Appends "Point 3: T = 84", or nothing without a sweep. */
void ll_name_point(const ll_sweep *sweep, int point, ll_buffer *text);

/* Prints the text after an empty line, if there is any, and clears it. */
void ll_print_paragraph(FILE *out, ll_buffer *text);

#endif
