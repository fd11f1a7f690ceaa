#include "src/study/notes.h"

#include <math.h>

/* The notes that can carry advice: one for each remark, and one for a precision. */
enum { FELL_SHORT = LL_REMARKS, NOTE_KINDS };
enum { FOR_RARE_LOSSES = LL_BY_VECTOR | LL_BY_SPLITTING | LL_BY_AUTO | LL_BY_CHAIN };

static const struct {
    const char *text;
    ll_ways helped_by;
} kinds[NOTE_KINDS] = {
    [LL_REMARK_ONE_REPLICATION] = {"an interval needs two replications with data; raise "
                                   "--replications or --calls",
                                   0},
    [LL_REMARK_NO_TRAFFIC] = {"no traffic is offered", 0},
    [LL_REMARK_NOTHING_SEEN] = {"no such call was seen; raise --calls", 0},
    [LL_REMARK_TOO_WIDE] = {"the call is wider than the link allows, so it is always lost", 0},
    [LL_REMARK_CANNOT_BLOCK] = {"the sources cannot fill the link, so there is no blocking", 0},
    [LL_REMARK_NO_LOSSES] = {"no blocking was seen, so only the upper bound means anything; raise "
                             "--calls",
                             FOR_RARE_LOSSES},
    [LL_REMARK_FEW_LOSSES] = {"few losses were seen, so the interval is widened; raise --calls",
                              FOR_RARE_LOSSES | LL_BY_PRECISION},
    [LL_REMARK_FEW_ADMITTED] = {"few or no calls got in, so the interval is widened; raise --calls",
                                0},
    [LL_REMARK_RARE_MODE] = {"a mode was seldom or never used, so the interval is widened", 0},
    [LL_REMARK_FEW_CALLS] = {"few such calls were seen, so the interval is rough; raise --calls",
                             0},
    [LL_REMARK_RARE_CLASS] = {"another class's calls were seldom or never seen and could add to "
                              "this, so the interval is widened; raise --calls",
                              LL_BY_CHAIN},
    [LL_REMARK_RARELY_COMPRESSED] = {"calls seldom or never got less than their full bandwidth, so "
                                     "the interval is widened",
                                     0},
    [LL_REMARK_RARELY_FREE] = {"the link seldom or never had a free unit, so the interval is "
                               "widened",
                               0},
    [LL_REMARK_RARE_ROUTE] = {"a route was seldom or never used, so the interval is widened", 0},
    [LL_REMARK_NEVER_GIVES_UP] = {"every refused caller redials, so none gives up", 0},
    [LL_REMARK_FEW_PATHS] = {"a few paths carry this estimate, so the interval is widened; raise "
                             "--calls",
                             LL_BY_CHAIN},
    [LL_REMARK_POOR_SETUP] = {"the pilot runs did not find the way to this loss, so splitting did "
                              "not help and the interval is widened; raise --calls",
                              LL_BY_CHAIN},
    [FELL_SHORT] = {"the precision was not reached within the budget; raise --budget",
                    FOR_RARE_LOSSES},
};

ll_ways ll_helpful_ways(const ll_point_result *point)
{
    ll_ways ways = 0;
    for (const ll_result_row *row = point->rows; row < point->rows + point->row_count; row++)
        ways |= kinds[row->remark].helped_by | (row->fell_short ? kinds[FELL_SHORT].helped_by : 0);
    return ways;
}

bool ll_advise_in_notes(ll_point_result *point)
{
    if (!point->ways)
        return true;
    point->advised_notes = LL_NEW(&point->arena, const char *, NOTE_KINDS);
    for (int kind = 0; point->advised_notes && kind < NOTE_KINDS; kind++) {
        const ll_ways ways = point->ways & kinds[kind].helped_by;
        if (ways)
            point->advised_notes[kind] = ll_arena_printf(&point->arena, "%s, or use %s",
                                                         kinds[kind].text, ll_name_ways(ways).text);
    }
    return !point->arena.failed;
}

static const char *note_of(const ll_point_result *point, int kind)
{
    return point->advised_notes && point->advised_notes[kind] ? point->advised_notes[kind]
                                                              : kinds[kind].text;
}

static int add_simulation_notes(const ll_point_result *point, const ll_result_row *row,
                                const char **notes)
{
    int count = 0;
    if (row->remark != LL_REMARK_NONE)
        notes[count++] = note_of(point, row->remark);
    if (row->fell_short)
        notes[count++] = note_of(point, FELL_SHORT);
    if (point->is_piling_up)
        notes[count++] = "callers who redial until they are served were piling up, so there may be "
                         "no steady state; lower the load or the redial probability";
    if (point->is_short_run)
        notes[count++] = "the run is too short to trust; raise --calls";
    if (point->is_short_warmup)
        notes[count++] = "the warm-up is too short to trust; leave warmup out";
    if (point->is_clockwork)
        notes[count++] = "every time is fixed, so the long run depends on how the system starts "
                         "and may differ from a formula; give one of the times some spread";
    if (point->has_two_states && !isnan(row->simulated))
        notes[count++] = "the network may have two stable states, and the simulation may have seen "
                         "only one, which its interval cannot show; compare with a much longer run";
    return count;
}

int ll_row_notes(const ll_point_result *point, const ll_result_row *row,
                 const char *notes[LL_MOST_NOTES])
{
    return ll_formula_row_notes(point, row, 0, notes);
}

int ll_formula_row_notes(const ll_point_result *point, const ll_result_row *row, int formula,
                         const char *notes[LL_MOST_NOTES])
{
    int count = add_simulation_notes(point, row, notes);
    if (formula != LL_NO_FORMULA && *point->formulas[formula].note)
        notes[count++] = point->formulas[formula].note;
    if (*point->chain_note)
        notes[count++] = point->chain_note;
    return count;
}

void ll_write_formula_note(const ll_point_result *point, const ll_result_row *row, int formula,
                           ll_buffer *text)
{
    const char *notes[LL_MOST_NOTES + 2];
    int count = 0;
    if (!isnan(ll_formula_value(point, row, formula)) && !point->formulas[formula].is_exact)
        notes[count++] = "approximate formula";
    if (ll_is_beyond_noise(row))
        notes[count++] = "the change is beyond the noise";
    count += ll_formula_row_notes(point, row, formula, notes + count);
    for (int i = 0; i < count; i++)
        ll_buffer_printf(text, "%s%s", i ? " | " : "", notes[i]);
}
