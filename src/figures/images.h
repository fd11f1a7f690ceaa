/* The kinds of image file. */
#ifndef LL_FIGURES_IMAGES_H
#define LL_FIGURES_IMAGES_H

#include <stdbool.h>

typedef enum { LL_SVG, LL_PDF, LL_PNG, LL_IMAGE_FORMATS } ll_image_format;

extern const char *const ll_image_extensions[LL_IMAGE_FORMATS];

/* Whether the file ends as its format must. gnuplot ignores failed writes, so its exit code does
 * not say. */
bool ll_is_whole_image(const char *path, ll_image_format format);

#endif
