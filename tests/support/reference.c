#include "tests/support/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FOLDER "tests/data/reference/"
#define WIDER_FOLDER "tests/data/wider/"

enum { MOST_VALUES = 2048 };

static reference_value values[MOST_VALUES];
static int value_count;
static int case_starts[MOST_VALUES];
static int case_count, classic_count;

static void load_file(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    char line[256];
    while (value_count < MOST_VALUES && fgets(line, sizeof line, file)) {
        reference_value *value = &values[value_count];
        int numbers = 0;
        sscanf(line, "%63[^,],%31[^,],%31[^,],%n", value->name, value->subject, value->measure,
               &numbers);
        if (!numbers || strcmp(value->name, "case") == 0)
            continue;
        value->analytic = line[numbers] == ',' ? NAN : strtod(line + numbers, NULL);
        value->exact = strtod(strrchr(line, ',') + 1, NULL);
        if (!value_count || strcmp(value->name, value[-1].name) != 0)
            case_starts[case_count++] = value_count;
        value_count++;
    }
    case_starts[case_count] = value_count;
    fclose(file);
}

static void load(void)
{
    if (value_count)
        return;
    load_file(FOLDER "expected.csv");
    classic_count = case_count;
    load_file(WIDER_FOLDER "expected.csv");
}

int reference_case_count(void)
{
    load();
    return classic_count;
}

int all_case_count(void)
{
    load();
    return case_count;
}

const char *reference_case_name(int index)
{
    load();
    return values[case_starts[index]].name;
}

ll_system reference_system(const char *name)
{
    char path[128];
    snprintf(path, sizeof path, FOLDER "%s.cfg", name);
    if (access(path, F_OK) != 0)
        snprintf(path, sizeof path, WIDER_FOLDER "%s.cfg", name);
    return system_from_file(path);
}

const reference_value *reference_values(const char *name, int *count)
{
    int index = 0;
    while (index < all_case_count() && strcmp(reference_case_name(index), name) != 0)
        index++;
    ck_assert_msg(index < case_count, "no reference case %s", name);
    *count = case_starts[index + 1] - case_starts[index];
    return &values[case_starts[index]];
}

int row_named(const ll_system *system, const char *subject, const char *measure)
{
    for (int r = 0; r < system->row_count; r++)
        if (!strcmp(system->rows[r].subject, subject) && !strcmp(system->rows[r].name, measure))
            return r;
    ck_abort_msg("no row %s,%s", subject, measure);
    return LL_NO_ROW;
}
