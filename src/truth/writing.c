#include "src/truth/writing.h"

#include "src/report/grid.h"
#include "src/report/report.h"

void ll_start_stamped_json(ll_json_writer *stream, const char *stamp, const ll_scenario *scenario)
{
    ll_json_put(stream, "{\n\"format_version\": ", json_integer(LL_RESULTS_FORMAT_VERSION));
    ll_json_put(stream, ",\n\"fingerprint\": ", json_string(stamp));
    ll_json_put(stream, ",\n\"losslab_version\": ", json_string(LL_VERSION));
    ll_json_put(stream, ",\n\"title\": ", json_string(scenario->title));
}

void ll_name_point(const ll_sweep *sweep, int point, ll_buffer *text)
{
    if (sweep->axis_count)
        ll_buffer_printf(text, "Point %d", point + 1);
    for (int a = 0; a < sweep->axis_count; a++)
        ll_buffer_printf(text, "%s %s = %s", a ? "," : ":", sweep->axes[a].name,
                         ll_axis_label(&sweep->axes[a], point)->text);
}

void ll_print_paragraph(FILE *out, ll_buffer *text)
{
    if (text->size) {
        fputc('\n', out);
        ll_print_wrapped(out, ll_buffer_text(text), 4);
    }
    ll_buffer_clear(text);
}
