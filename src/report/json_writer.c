#include "src/report/json_writer.h"

#include "src/text/number.h"

#include <float.h>
#include <inttypes.h>
#include <stdlib.h>

/* Jansson's 17 digits would turn a user's 0.95 into 0.94999999999999996. */
static bool is_short(json_t *value)
{
    if (json_is_real(value)) {
        char text[32];
        snprintf(text, sizeof text, "%.*g", DBL_DIG, json_real_value(value));
        return strtod(text, NULL) == json_real_value(value);
    }
    for (size_t i = 0; i < json_array_size(value); i++)
        if (!is_short(json_array_get(value, i)))
            return false;
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        if (!is_short(json_object_iter_value(at)))
            return false;
    return true;
}

void ll_json_put(ll_json_writer *stream, const char *before, json_t *value)
{
    const size_t digits = is_short(value) ? DBL_DIG : DBL_DECIMAL_DIG;
    stream->failed =
        stream->failed || !value || fputs(before, stream->out) < 0 ||
        json_dumpf(value, stream->out, JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits)) != 0;
    json_decref(value);
}

void ll_json_put_text(const ll_json_writer *stream, const char *text)
{
    if (!stream->failed)
        fputs(text, stream->out);
}

ll_status ll_json_status(const ll_json_writer *stream, ll_error *error)
{
    return stream->failed && !ferror(stream->out) ? ll_no_memory(error) : LL_OK;
}

json_t *ll_json_seed(uint64_t seed)
{
    char text[24];
    snprintf(text, sizeof text, "%" PRIu64, seed);
    return seed <= INT64_MAX ? json_integer((json_int_t)seed) : json_string(text);
}

static json_t *label_json(const ll_node *label)
{
    uint64_t whole = 0;
    double number = 0;
    if (label->type != LL_NODE_WORD || !ll_parse_number(label->text, &number))
        return json_string(label->text);
    return ll_parse_whole(label->text, &whole) ? ll_json_seed(whole) : ll_json_number(number);
}

json_t *ll_json_axes(const ll_sweep *sweep, int point)
{
    json_t *axes = json_object();
    for (int a = 0; a < sweep->axis_count; a++)
        axes = ll_json_with(axes, sweep->axes[a].name,
                            label_json(ll_axis_label(&sweep->axes[a], point)));
    return axes;
}
