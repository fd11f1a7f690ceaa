#include "src/score/catalog.h"

#include "model/features.h"
#include "src/text/number.h"
#include "src/text/suggest.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* A sum of probabilities may end a little outside 0 to 1. */
#define ROUNDING 1e-9

static int by_subject(const void *left, const void *right)
{
    const ll_row *a = *(const ll_row *const *)left, *b = *(const ll_row *const *)right;
    const int order = strcasecmp(a->subject, b->subject);
    return order ? order : (a > b) - (a < b);
}

/* A sweep cannot change names, but it can change which measures there are. */
static bool has_same_rows(const ll_catalog_page *page, const ll_system *system)
{
    bool is_same = page->count == system->row_count;
    for (int r = 0; is_same && r < page->count; r++)
        is_same = page->rows[r].measure == system->rows[r].measure &&
                  strcmp(page->rows[r].subject, system->rows[r].subject) == 0;
    return is_same;
}

static void copy_rows(ll_catalog_page *page, const ll_system *system, ll_arena *arena)
{
    ll_row *rows = LL_NEW(arena, ll_row, system->row_count);
    const ll_row **sorted = LL_NEW(arena, const ll_row *, system->row_count);
    for (int r = 0; !arena->failed && r < system->row_count; r++) {
        rows[r] = system->rows[r];
        rows[r].subject = ll_arena_printf(arena, "%s", rows[r].subject);
        rows[r].name = ll_arena_printf(arena, "%s", rows[r].name);
        sorted[r] = &rows[r];
    }
    if (arena->failed)
        return;
    qsort(sorted, (size_t)system->row_count, sizeof(const ll_row *), by_subject);
    *page = (ll_catalog_page){.rows = rows, .by_subject = sorted, .count = system->row_count};
}

ll_status ll_make_catalog(const ll_scenario *scenario, ll_catalog *catalog, ll_arena *arena,
                          ll_error *error)
{
    const int count = scenario->sweep.point_count;
    *catalog = (ll_catalog){.pages = LL_NEW(arena, ll_catalog_page, count), .point_count = count};
    for (int point = 0; point < count && !arena->failed; point++) {
        ll_catalog_page *page = &catalog->pages[point];
        ll_system system;
        ll_settings settings;
        ll_status status = ll_scenario_point(scenario, point, &system, &settings, error);
        /* No truth can be had for it, so nobody's approximation is asked. */
        if (status == LL_OK)
            status = ll_check_features(&system, ~LL_CARRIED_LOAD, "command", "score", error);
        if (status == LL_OK && point > 0 && has_same_rows(page - 1, &system))
            *page = page[-1];
        else if (status == LL_OK)
            copy_rows(page, &system, arena);
        ll_system_free(&system);
        LL_TRY(status);
        for (int r = 0; r < page->count; r++)
            catalog->measures |= 1U << page->rows[r].measure;
        page->first = catalog->row_count;
        catalog->row_count += page->count;
    }
    return arena->failed ? ll_no_memory(error) : LL_OK;
}

bool ll_is_measure_name(const char *word, const char *name)
{
    for (; *word && *name; word++, name++)
        if (tolower((unsigned char)*word) != *name && !(*name == '_' && strchr(" -", *word)))
            return false;
    return *word == *name;
}

/* The place in `by_subject` of the first row with this subject in any letter case, or -1. */
static int first_of_subject(const ll_catalog_page *page, const char *subject)
{
    int low = 0;
    for (int high = page->count; low < high;) {
        const int middle = low + (high - low) / 2;
        if (strcasecmp(page->by_subject[middle]->subject, subject) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < page->count && !strcasecmp(page->by_subject[low]->subject, subject) ? low : -1;
}

static int unknown_subject(const ll_catalog_page *page, const char *subject, ll_error *error)
{
    ll_suggestion suggestion = {.word = subject};
    for (int r = 0; r < page->count; r++)
        if (r == 0 || strcmp(page->rows[r].subject, page->rows[r - 1].subject) != 0)
            ll_offer(&suggestion, page->rows[r].subject);
    *error =
        (ll_error){ll_say("the scenario has no subject '%.80s'", subject), ll_advice(&suggestion)};
    return LL_NO_ROW;
}

int ll_find_row(const ll_catalog_page *page, const char *subject, const char *measure,
                ll_error *error)
{
    /* Our own CSV puts an apostrophe before a name that a spreadsheet would take for a formula. */
    if (*subject == '\'' && first_of_subject(page, subject) < 0)
        subject++;
    const int first = first_of_subject(page, subject);
    if (first < 0)
        return unknown_subject(page, subject, error);
    const char *spelling = page->by_subject[first]->subject;
    bool is_ambiguous = false;
    int end = first;
    for (; end < page->count && !strcasecmp(page->by_subject[end]->subject, subject); end++) {
        const char *name = page->by_subject[end]->subject;
        is_ambiguous |= strcmp(name, spelling) != 0;
        spelling = strcmp(name, subject) == 0 ? name : spelling;
    }
    if (is_ambiguous && strcmp(spelling, subject) != 0)
        return unknown_subject(page, subject, error);
    for (int at = first; at < end; at++) {
        const ll_row *row = page->by_subject[at];
        if (strcmp(row->subject, spelling) == 0 && ll_is_measure_name(measure, row->name))
            return (int)(row - page->rows);
    }
    ll_suggestion suggestion = {.word = measure};
    for (int at = first; at < end; at++)
        ll_offer(&suggestion, page->by_subject[at]->name);
    *error = (ll_error){ll_say("%.80s has no measure '%.80s'", spelling, measure),
                        ll_advice(&suggestion)};
    return LL_NO_ROW;
}

ll_status ll_check_value(const ll_row *row, double value, ll_error *error)
{
    const char *flaw = "", *advice = NULL;
    if (value < -ROUNDING) {
        advice = "write a value of at least 0";
    } else if (ll_measure_table[row->measure].is_probability && value > 1 + ROUNDING) {
        flaw = ", which is no probability";
        advice = "write a fraction from 0 to 1, not a percentage";
    } else if (isinf(value)) {
        advice = "write a finite value";
    }
    if (!advice)
        return LL_OK;
    return ll_fail_advising(error, LL_BAD_INPUT,
                            ll_say("%s is %s%s", row->name, ll_format_number(value).text, flaw),
                            ll_say("%s", advice));
}
