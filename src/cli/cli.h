/* What the commands share. */
#ifndef LL_CLI_CLI_H
#define LL_CLI_CLI_H

#include "src/options/options.h"

#include <stdio.h>

enum { CLI_SUCCESS = 0, CLI_FAILURE = 1, CLI_BAD_INPUT = 2 };

typedef enum { CLI_TABLE, CLI_CSV, CLI_JSON, CLI_LATEX } cli_format;

typedef struct {
    const struct cli_command *command;
    int argc;
    char **argv;
    const char **files;
    int file_count;
    ll_options options;
    cli_format format;
} cli_call;

typedef struct cli_command {
    const char *name;
    unsigned bit;
    int least_files, most_files;
    const char *summary;
    const char *details;              /* lines for its --help */
    const char *examples;             /* likewise */
    int (*run)(const cli_call *call); /* returns the exit code */
} cli_command;

extern const cli_command cli_run_command, cli_solve_command, cli_check_command, cli_score_command,
    cli_size_command, cli_import_command, cli_methods_command, cli_keys_command;

/* Reads the words after the command's name. LL_BAD_INPUT for a usage error. */
ll_status cli_parse(cli_call *call, ll_error *error);

/* An option's last value; "" for a switch that was given; NULL if it was not. */
const char *cli_value(const cli_call *call, const char *name);

/* Each of these prints to standard error, and returns the exit code for what it printed. */
int cli_report(const char *file, ll_status status, const ll_error *error); /* file may be NULL */
int cli_print_diagnostics(const ll_diagnostics *diagnostics);
int cli_read_scenario(const cli_call *call, const char *path, ll_scenario *scenario);

/* Shows notices on standard error, and a progress bar if that is a terminal. */
typedef struct {
    const char *file;
    bool is_terminal, is_drawn;
    double start; /* seconds */
} cli_progress;

ll_observer cli_start_progress(cli_progress *progress, const char *file);
/* Names a long step that has no measure, in the bar's place. */
void cli_show_activity(cli_progress *progress, const char *activity);
void cli_clear_progress(cli_progress *progress);
void cli_print_notice(void *context, const char *text); /* the context is a cli_progress */

#endif
