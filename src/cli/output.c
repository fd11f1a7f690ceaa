#include "src/cli/output.h"

#include "src/report/report.h"
#include "src/text/unicode.h"

#include <string.h>
#include <strings.h>

static ll_writer *const format_writers[] = {[CLI_TABLE] = ll_write_table,
                                            [CLI_CSV] = ll_write_csv,
                                            [CLI_JSON] = ll_write_json,
                                            [CLI_LATEX] = ll_write_latex};

/* The file's name without its folder and its ending. */
static const char *stem_of(const char *path, ll_arena *arena)
{
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    name += strspn(name, ".");
    const char *dot = strrchr(name, '.');
    const int length = (int)(dot ? (size_t)(dot - name) : strlen(name));
    if (!length || strcmp(path, "-") == 0)
        return length ? "stdin" : "scenario";
    return ll_arena_printf(arena, "%.*s", length, name);
}

/* Files of one name get link, link-2, ..., in the order given. Some file systems ignore case. */
static const char *folder_name(const cli_call *call, int file, ll_arena *arena)
{
    const char **names = LL_NEW(arena, const char *, file + 1);
    for (int f = 0; f <= file && !arena->failed; f++) {
        const char *stem = names[f] = stem_of(call->files[f], arena);
        for (int other = 0, copy = 2; other < f && names[f]; other++) {
            if (names[other] && strcasecmp(names[other], names[f]) == 0) {
                names[f] = ll_arena_printf(arena, "%s-%d", stem, copy++);
                other = -1;
            }
        }
    }
    return arena->failed ? NULL : names[file];
}

ll_status cli_claim_folder(const cli_call *call, int file, const ll_scenario *scenario,
                           ll_arena *arena, ll_claim *claim, ll_error *error)
{
    const char *path = cli_value(call, "out");
    if (call->file_count > 1) {
        ll_arena scratch = {0};
        const char *name = folder_name(call, file, &scratch);
        path = name ? ll_arena_printf(arena, "%s/%s", path, name) : NULL;
        ll_arena_free(&scratch);
    }
    return path ? ll_claim_results(&call->options, path, scenario, claim, error)
                : ll_no_memory(error);
}

/* Several files make a JSON array, or else one table after another. */
ll_status cli_print_results(const cli_call *call, int file, const ll_results *results,
                            ll_error *error)
{
    const bool is_array = call->file_count > 1 && call->format == CLI_JSON;
    fputs(is_array ? (file ? "," : "[") : file ? "\n" : "", stdout);
    if (call->file_count > 1 && call->format == CLI_TABLE) {
        fputs("==> ", stdout);
        ll_print_visible(stdout, results->scenario->name);
        fputs(" <==\n", stdout);
    }
    const ll_report report = {results, cli_value(call, "all") != NULL};
    LL_TRY(format_writers[call->format](stdout, &report, error));
    fputs(is_array && file + 1 == call->file_count ? "]\n" : "", stdout);
    return LL_OK;
}
