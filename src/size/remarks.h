/* The words that go with a sizing's numbers. */
#ifndef LL_SIZE_REMARKS_H
#define LL_SIZE_REMARKS_H

#include "src/size/sizing.h"

/* As the table and JSON give it; empty without a target. */
const char *ll_verdict_word(ll_verdict verdict);

/* Appends a line for each thing that someone who takes only the answer must know. That a
 * formula's answer was corrected may be left out. */
void ll_list_size_warnings(const ll_sizing *sizing, int point, bool has_correction,
                           ll_buffer *lines);

/* The same for every point, or for the first few. In a sweep, each line starts with its point. */
void ll_list_all_size_warnings(const ll_sizing *sizing, bool has_correction, ll_buffer *lines);

/* Appends lines that say how the answer was found, and how far it can be trusted. */
void ll_list_size_remarks(const ll_sizing *sizing, int point, ll_buffer *lines);

#endif
