#include "src/score/writers.h"

static void warn_of_simulation(const ll_score *score, ll_buffer *lines)
{
    bool is_short = false, has_few_losses = false, has_no_interval = false, fell_short = false;
    bool is_doubtful = false;
    for (int p = 0; p < score->catalog.point_count; p++) {
        const ll_point_result *point = ll_truth_at(&score->truth, p);
        is_short |= point->is_short_run || point->is_short_warmup;
        for (int r = 0; r < point->row_count; r++) {
            const ll_result_row *row = &point->rows[r];
            has_few_losses |=
                row->remark == LL_REMARK_NO_LOSSES || row->remark == LL_REMARK_FEW_LOSSES;
            has_no_interval |= row->remark == LL_REMARK_ONE_REPLICATION;
            is_doubtful |=
                row->remark == LL_REMARK_FEW_PATHS || row->remark == LL_REMARK_POOR_SETUP;
            fell_short |= row->fell_short;
        }
    }
    if (is_short)
        ll_buffer_printf(lines, "the simulation or its warm-up is too short to serve as the truth; "
                                "raise --calls, and leave warmup out\n");
    if (has_few_losses)
        ll_buffer_printf(lines, "the simulation saw few or no losses in some rows, so their errors "
                                "are mostly noise; raise --calls, or use --precision\n");
    if (has_no_interval)
        ll_buffer_printf(lines, "some rows have no interval, so their errors cannot be told from "
                                "noise; raise --replications or --calls\n");
    if (is_doubtful)
        ll_buffer_printf(lines, "a few of the simulation's paths carry some rows, so their "
                                "intervals may be too narrow; raise --calls\n");
    if (score->has_two_states && score->truth.simulated_count)
        ll_buffer_printf(lines, "the network may have two stable states, and a simulation may "
                                "never leave the first; compare with a much longer run\n");
    if (fell_short)
        ll_buffer_printf(lines, "the precision was not reached; raise --budget\n");
}

void ll_list_score_warnings(const ll_score *score, ll_buffer *lines)
{
    warn_of_simulation(score, lines);
    for (int e = 0; e < score->entrant_count; e++)
        if (score->entrants[e].has_failed)
            ll_buffer_printf(lines, "%s\n", score->entrants[e].remark.text);
    ll_arena arena = {0};
    for (int measure = 0; measure < LL_MEASURES; measure++) {
        ll_ranking ranking;
        if (!ll_measure_table[measure].is_probability || !ll_rank(score, measure, &ranking, &arena))
            continue;
        for (int e = 0; e < score->entrant_count; e++)
            if (ranking.standings[e].looks_like_percentages)
                ll_buffer_printf(lines,
                                 "%s gives about 100 times the true %s; write fractions, not "
                                 "percentages\n",
                                 ranking.standings[e].entrant->name,
                                 ll_measure_table[measure].name);
    }
    lines->failed |= arena.failed;
    ll_arena_free(&arena);
}
