#include "src/api/work.h"

#include "src/process/clock.h"

#include <stdlib.h>
#include <string.h>

/* Quick steps would else call the caller thousands of times a second. */
static const double seconds_between_reports = 0.05;
static const char warning_mark[] = "warning: ";

void losslab_on_progress(losslab_scenario *scenario, losslab_progress *progress, void *context)
{
    scenario->progress = progress;
    scenario->progress_context = context;
}

void losslab_on_message(losslab_scenario *scenario, losslab_listener *listener, void *context)
{
    scenario->listener = listener;
    scenario->listener_context = context;
}

bool ll_begin_work(ll_work_call *call, losslab_scenario *scenario)
{
    ll_begin_call(scenario);
    *call = (ll_work_call){.scenario = scenario, .callers = ll_enter_c_locale()};
    return call->callers != (locale_t)0;
}

static ll_message about(const char *file, const char *text)
{
    return ll_say("%s%s%s", file ? file : "", file ? ": " : "", text);
}

losslab_status ll_end_work(ll_work_call *call, ll_status status)
{
    if (call->callers)
        ll_leave_c_locale(call->callers);
    if (*call->error.cause.text)
        call->error.cause = about(call->file, call->error.cause.text);
    const losslab_status ended = ll_end_call(call->scenario, status, &call->error);
    return ended == LOSSLAB_OK && call->has_gaps ? LOSSLAB_INCOMPLETE : ended;
}

static void tell(ll_work_call *call, bool is_warning, const char *text)
{
    losslab_scenario *scenario = call->scenario;
    if (scenario->listener) {
        const locale_t ours = uselocale(call->callers);
        call->is_cancelled |= scenario->listener(scenario->listener_context, is_warning, text) != 0;
        uselocale(ours);
    } else if (is_warning) {
        ll_buffer_printf(&scenario->messages, "%s\n", text);
    }
}

static void pass_notice(void *context, const char *text)
{
    ll_work_call *call = context;
    tell(call, strncmp(text, warning_mark, strlen(warning_mark)) == 0,
         about(call->file, text).text);
}

static void keep_progress(void *context, double done)
{
    ((ll_work_call *)context)->done = done;
}

/* Some steps have no measure of their progress, and only ask this. So the caller is told here. */
static bool should_stop(void *context)
{
    ll_work_call *call = context;
    const losslab_scenario *scenario = call->scenario;
    if (scenario->progress && !call->is_cancelled && ll_seconds_now() >= call->next_report) {
        const locale_t ours = uselocale(call->callers);
        call->is_cancelled = scenario->progress(scenario->progress_context, call->done) != 0;
        uselocale(ours);
        call->next_report = ll_seconds_now() + seconds_between_reports;
    }
    return call->is_cancelled;
}

ll_observer ll_observer_of(ll_work_call *call)
{
    return (ll_observer){keep_progress, pass_notice, call, should_stop};
}

ll_status ll_pass_diagnostics(ll_work_call *call, ll_diagnostics *diagnostics, ll_status status)
{
    ll_buffer *messages = &call->scenario->messages;
    /* Errors found after memory ran out may be false. */
    for (int i = 0; i < diagnostics->count && !diagnostics->out_of_memory; i++) {
        if (diagnostics->listed[i].is_error)
            ll_buffer_printf(messages, "%s\n", diagnostics->listed[i].text);
        else
            tell(call, true, diagnostics->listed[i].text);
    }
    if (diagnostics->overflowed)
        ll_buffer_printf(messages, "and more errors\n");
    const ll_status found = messages->failed ? LL_NO_MEMORY : ll_diagnostics_status(diagnostics);
    ll_diagnostics_free(diagnostics);
    *diagnostics = (ll_diagnostics){0};
    if (found != LL_OK)
        call->error = (ll_error){0};
    return found != LL_OK ? found : status;
}

ll_status ll_read_called_scenario(ll_work_call *call, const ll_override *overrides, int count,
                                  ll_scenario *read)
{
    const losslab_scenario *given = call->scenario;
    const int total = given->set_count + count;
    ll_override *all = calloc((size_t)total + 1, sizeof *all);
    if (!all)
        return ll_no_memory(&call->error);
    for (int i = 0; i < total; i++)
        all[i] = i < given->set_count ? given->sets[i] : overrides[i - given->set_count];
    ll_diagnostics diagnostics = {0};
    const ll_status status =
        ll_scenario_parse(given->path ? given->path : "scenario", ll_buffer_text(&given->bytes),
                          given->bytes.size, all, total, read, &diagnostics);
    free(all);
    LL_TRY(ll_pass_diagnostics(call, &diagnostics, status));
    return call->is_cancelled ? ll_fail(&call->error, LL_STOPPED, "stopped") : LL_OK;
}

ll_status ll_pass_warnings(ll_work_call *call, ll_buffer *lines)
{
    for (const char *line = ll_buffer_text(lines); *line;) {
        const int length = (int)strcspn(line, "\n");
        pass_notice(call, ll_say("%s%.*s", warning_mark, length, line).text);
        line += length + (line[length] == '\n');
    }
    const bool failed = lines->failed;
    ll_buffer_free(lines);
    return failed ? ll_no_memory(&call->error) : LL_OK;
}

void ll_report_gap(ll_work_call *call, const char *file, const ll_error *failure)
{
    if (!*failure->cause.text)
        return;
    call->has_gaps = true;
    ll_buffer_printf(&call->scenario->messages, "%s\n",
                     about(file, ll_error_text(failure).text).text);
}
