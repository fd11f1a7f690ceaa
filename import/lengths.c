#include "import/lengths.h"

#include <math.h>

static const double earth_radius_km = 6371, half_turn = 180, quarter_turn = 90;

/* A few of SNDlib's networks have places on a drawing where the others have degrees. */
static bool is_on_globe(const import_network *network)
{
    for (int n = 0; n < network->node_count; n++)
        if (fabs(network->nodes[n].x) > 2 * half_turn || fabs(network->nodes[n].y) > quarter_turn)
            return false;
    return !network->is_on_plane;
}

/* NaN where an end has no place. On the globe this is the haversine formula. */
static double span_of(const import_network *network, const import_link *link, bool on_globe)
{
    const import_node *a = &network->nodes[link->from], *b = &network->nodes[link->to];
    if (!isfinite(hypot(a->x - b->x, a->y - b->y)))
        return NAN;
    if (!on_globe)
        return hypot(a->x - b->x, a->y - b->y);
    const double radian = M_PI / half_turn;
    const double north = sin((b->y - a->y) * radian / 2), east = sin((b->x - a->x) * radian / 2);
    const double haversine = north * north + cos(a->y * radian) * cos(b->y * radian) * east * east;
    return 2 * earth_radius_km * asin(sqrt(fmin(haversine, 1)));
}

/* Given lengths may be in any unit, and cables are not straight. The links that have both a length
 * and a span say what a span is worth; NaN if none does. */
static double length_per_span(const import_network *network, bool on_globe)
{
    double lengths = 0, spans = 0;
    for (int l = 0; l < network->link_count; l++) {
        const double span = span_of(network, &network->links[l], on_globe);
        if (!isnan(span + network->links[l].length)) {
            lengths += network->links[l].length;
            spans += span;
        }
    }
    return spans > 0 && isfinite(lengths / spans) ? lengths / spans : NAN;
}

typedef struct {
    int count, first_line;
    double sum; /* of the others */
} missing_lengths;

static missing_lengths find_missing(const import_network *network)
{
    missing_lengths missing = {0};
    for (int l = 0; l < network->link_count; l++) {
        if (!isnan(network->links[l].length))
            missing.sum += network->links[l].length;
        else if (!missing.count++)
            missing.first_line = network->links[l].line;
    }
    return missing;
}

bool import_fill_lengths(import_network *network, const import_file *file, bool needs_real,
                         import_basis *basis)
{
    const bool on_globe = is_on_globe(network);
    const missing_lengths given = find_missing(network);
    const bool has_none = given.count == network->link_count;
    const double scale = has_none ? 1 : length_per_span(network, on_globe);
    for (int l = 0; l < network->link_count; l++)
        if (isnan(network->links[l].length))
            network->links[l].length = scale * span_of(network, &network->links[l], on_globe);
    const missing_lengths left = find_missing(network);
    const int known = network->link_count - left.count;
    for (int l = 0; l < network->link_count; l++)
        if (isnan(network->links[l].length))
            network->links[l].length = known ? left.sum / known : 1;

    *basis = !has_none  ? IMPORT_GIVEN
             : !known   ? IMPORT_HOPS
             : on_globe ? IMPORT_GREAT_CIRCLES
                        : IMPORT_STRAIGHT_LINES;
    const missing_lengths guessed = *basis == IMPORT_GREAT_CIRCLES ? left : given;
    if (needs_real && guessed.count)
        return IMPORT_REFUSE(file, guessed.first_line,
                             "a link has no length, and --bit-rates needs one for each; add the "
                             "lengths, or give --bandwidths");
    if (!has_none && given.count > left.count)
        IMPORT_WARN(file, given.first_line,
                    "links with no length, %d of %d, get one in proportion to the distance between "
                    "their nodes",
                    given.count - left.count, network->link_count);
    if (known && left.count)
        IMPORT_WARN(file, left.first_line,
                    "links with no length and no coordinates, %d of %d, get the mean length of the "
                    "others",
                    left.count, network->link_count);
    return true;
}
