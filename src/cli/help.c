#include "src/cli/help.h"

#include "src/report/grid.h"

void cli_print_overview(FILE *out, const cli_command *const *commands)
{
    fputs("losslab simulates multirate loss systems, and sets the formulas beside the result.\n\n"
          "Usage: losslab COMMAND [FILE...] [OPTION...]\n\nCommands:\n",
          out);
    for (const cli_command *const *command = commands; *command; command++)
        fprintf(out, "  %-9s%s\n", (*command)->name, (*command)->summary);
    fputs("\nA scenario file:\n"
          "  link = { capacity = 30; };\n"
          "  classes = ( { name = \"voice\"; bandwidth = 1; load = 12; },\n"
          "              { name = \"video\"; bandwidth = 4; load = 2; } );\n\n"
          "Examples:\n"
          "  losslab run link.cfg\n"
          "  losslab run link.cfg --exact --out results\n"
          "  losslab run --help\n"
          "  losslab --version\n",
          out);
}

static void print_options(FILE *out, const cli_command *command)
{
    fputs("\nOptions:\n", out);
    for (const ll_option *option = ll_option_table; option->name; option++) {
        if (!(option->commands & command->bit))
            continue;
        ll_message usage, line;
        ll_describe(&usage, "--%s %s", option->name, option->value ? option->value : "");
        ll_describe(&line, "  %-22s %s%s%s", usage.text, option->help, option->choices ? ": " : "",
                    option->choices ? option->choices : "");
        ll_print_wrapped(out, line.text, 25);
    }
}

void cli_print_help(FILE *out, const cli_command *command)
{
    fprintf(out, "Usage: losslab %s%s%s\n\n", command->name,
            command->most_files > 1 ? " FILE..."
            : command->most_files   ? " FILE"
                                    : "",
            command->bit ? " [OPTION...]" : "");
    ll_print_wrapped(out, command->details, 0);
    if (command->bit)
        print_options(out, command);
    fprintf(out, "\nExamples:\n%s", command->examples);
}
