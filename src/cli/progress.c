#include "src/cli/cli.h"

#include "src/process/clock.h"
#include "src/text/number.h"
#include "src/text/unicode.h"

#include <unistd.h>

enum { BAR_WIDTH = 30, LINE_WIDTH = 64 };
/* A run that is over sooner needs no bar. */
static const double quiet_seconds = 0.3;

void cli_clear_progress(cli_progress *progress)
{
    if (progress->is_drawn)
        fprintf(stderr, "\r%*s\r", LINE_WIDTH, "");
    progress->is_drawn = false;
}

void cli_show_activity(cli_progress *progress, const char *activity)
{
    if (progress->is_terminal)
        fprintf(stderr, "\r%-*s", LINE_WIDTH, activity);
    progress->is_drawn = progress->is_terminal;
}

static void draw(void *context, double done)
{
    cli_progress *progress = context;
    const double elapsed = ll_seconds_now() - progress->start;
    if (elapsed < quiet_seconds)
        return;
    char bar[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 1 <= done * BAR_WIDTH ? '#' : '.';
    const bool can_tell = done > 0 && done < 1;
    ll_message line;
    ll_describe(&line, "[%s] %3d%%  %s %s", bar, (int)(100 * done),
                ll_format_seconds(can_tell ? elapsed * (1 - done) / done : elapsed).text,
                can_tell ? "left" : "so far");
    cli_show_activity(progress, line.text);
}

void cli_print_notice(void *context, const char *text)
{
    cli_progress *progress = context;
    cli_clear_progress(progress);
    ll_print_visible(stderr, progress->file);
    fputs(": ", stderr);
    ll_print_visible(stderr, text);
    fputc('\n', stderr);
}

ll_observer cli_start_progress(cli_progress *progress, const char *file)
{
    *progress = (cli_progress){file, isatty(STDERR_FILENO), false, ll_seconds_now()};
    return (ll_observer){.progress = progress->is_terminal ? draw : NULL,
                         .notice = cli_print_notice,
                         .context = progress};
}
