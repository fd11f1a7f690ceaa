#include "src/figures/images.h"

#include <stdio.h>
#include <string.h>

const char *const ll_image_extensions[LL_IMAGE_FORMATS] = {"svg", "pdf", "png"};

/* A PNG ends with the name and the checksum of its last chunk. */
static const char *const endings[LL_IMAGE_FORMATS] = {"</svg>", "%%EOF", "IEND\xAE\x42\x60\x82"};

bool ll_is_whole_image(const char *path, ll_image_format format)
{
    char tail[32];
    FILE *in = fopen(path, "rbe");
    if (!in)
        return false;
    size_t size =
        fseek(in, -(long)sizeof tail, SEEK_END) == 0 ? fread(tail, 1, sizeof tail, in) : 0;
    fclose(in);
    while (size && (tail[size - 1] == '\n' || tail[size - 1] == '\r'))
        size--;
    const size_t length = strlen(endings[format]);
    return size >= length && memcmp(tail + size - length, endings[format], length) == 0;
}
