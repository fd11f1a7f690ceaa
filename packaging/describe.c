/* Copies standard input to standard output, and fills each line that names one of the parts
 * below from the program's own tables. The man page and the bash completion are made so. */
#include "src/cli/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_roff(const char *text)
{
    for (bool starts_line = true; *text; starts_line = *text++ == '\n') {
        if (starts_line && (*text == '.' || *text == '\''))
            fputs("\\&", stdout);
        if (*text == '-')
            fputs("\\-", stdout);
        else if (*text == '\\')
            fputs("\\e", stdout);
        else if (*text == '\'' || *text == '`')
            fputs(*text == '`' ? "\\(ga" : "\\(aq", stdout);
        else
            putchar(*text);
    }
}

static void print_man_commands(void)
{
    for (const cli_command *const *each = cli_commands; *each; each++) {
        const cli_command *command = *each;
        printf(".TP\n\\fB%s\\fR%s\n", command->name,
               command->most_files > 1 ? " \\fIFILE\\fR..."
               : command->most_files   ? " \\fIFILE\\fR"
                                       : "");
        print_roff(command->details);
        puts("\n.IP\n.EX");
        print_roff(command->examples);
        puts(".EE");
    }
}

static void print_man_options(void)
{
    for (const ll_option *option = ll_option_table; option->name; option++) {
        fputs(".TP\n\\fB\\-\\-", stdout);
        print_roff(option->name);
        fputs("\\fR \\fI", stdout);
        print_roff(option->choices ? option->choices : option->value ? option->value : "");
        puts("\\fR");
        print_roff(option->help);
        const char *before = "\n.br\nFor ";
        for (const cli_command *const *command = cli_commands; *command; command++) {
            if (option->commands & (*command)->bit) {
                printf("%s\\fB%s\\fR", before, (*command)->name);
                before = ", ";
            }
        }
        puts(".");
    }
}

static void print_bash_options(void)
{
    for (const cli_command *const *command = cli_commands; *command; command++) {
        printf("        [%s]='--help", (*command)->name);
        for (const ll_option *option = ll_option_table; option->name; option++)
            if (option->commands & (*command)->bit)
                printf(" --%s", option->name);
        puts("'");
    }
}

/* An option's choices, or else what help calls its value, after a colon. */
static void print_bash_values(void)
{
    for (const ll_option *option = ll_option_table; option->name; option++) {
        if (!option->value)
            continue;
        printf("        [--%s]='", option->name);
        if (strcmp(option->name, "method") == 0)
            for (const ll_method *const *method = ll_methods; *method; method++)
                printf("%s|", (*method)->name);
        else
            printf("%s%s", option->choices ? "" : ":",
                   option->choices ? option->choices : option->value);
        puts("'");
    }
}

int main(void)
{
    static const struct {
        const char *mark;
        void (*print)(void);
    } parts[] = {{"@MAN_COMMANDS@", print_man_commands},
                 {"@MAN_OPTIONS@", print_man_options},
                 {"@BASH_OPTIONS@", print_bash_options},
                 {"@BASH_VALUES@", print_bash_values}};
    const size_t count = sizeof parts / sizeof *parts;
    for (char line[1024]; fgets(line, sizeof line, stdin);) {
        size_t part = 0;
        while (part < count && !strstr(line, parts[part].mark))
            part++;
        if (part < count)
            parts[part].print();
        else
            fputs(line, stdout);
    }
    return fflush(stdout) == 0 && !ferror(stdout) ? EXIT_SUCCESS : EXIT_FAILURE;
}
