/* What every public call shares: its locale, its status and its messages. */
#include "src/api/api.h"

const char *losslab_version(void)
{
    return LL_VERSION;
}

locale_t ll_enter_c_locale(void)
{
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return plain ? uselocale(plain) : plain;
}

void ll_leave_c_locale(locale_t callers)
{
    freelocale(uselocale(callers));
}

losslab_status ll_public_status(ll_status status)
{
    static const losslab_status statuses[] = {[LL_OK] = LOSSLAB_OK,
                                              [LL_BAD_INPUT] = LOSSLAB_BAD_INPUT,
                                              [LL_TOO_LARGE] = LOSSLAB_TOO_LARGE,
                                              [LL_NOT_APPLICABLE] = LOSSLAB_NOT_APPLICABLE,
                                              [LL_NO_MEMORY] = LOSSLAB_NO_MEMORY,
                                              [LL_FAILED] = LOSSLAB_FAILED,
                                              [LL_STOPPED] = LOSSLAB_CANCELLED};
    return statuses[status];
}

losslab_status ll_write_for_caller(ll_writer *write, const void *content, FILE *out)
{
    if (!write)
        return LOSSLAB_BAD_INPUT;
    const locale_t callers = ll_enter_c_locale();
    if (!callers)
        return LOSSLAB_NO_MEMORY;
    ll_error error;
    const ll_status status = write(out, content, &error);
    ll_leave_c_locale(callers);
    return status == LL_OK && (fflush(out) != 0 || ferror(out)) ? LOSSLAB_FAILED
                                                                : ll_public_status(status);
}

void ll_begin_call(losslab_scenario *scenario)
{
    ll_buffer_free(&scenario->messages);
}

losslab_status ll_end_call(losslab_scenario *scenario, ll_status status, const ll_error *error)
{
    if (status == LL_NO_MEMORY)
        scenario->messages.failed = true;
    else if (status != LL_OK && error->cause.text[0])
        ll_buffer_printf(&scenario->messages, "%s\n", ll_error_text(error).text);
    return ll_public_status(status);
}

const char *losslab_messages(const losslab_scenario *scenario)
{
    return scenario->messages.failed ? "out of memory\n" : ll_buffer_text(&scenario->messages);
}
