/* How every fallible function reports: a status, and words in an ll_error. */
#ifndef LL_MODEL_STATUS_H
#define LL_MODEL_STATUS_H

#include <stdbool.h>

typedef enum {
    LL_OK,
    LL_BAD_INPUT,      /* the user's mistake */
    LL_TOO_LARGE,      /* past a stated limit */
    LL_NOT_APPLICABLE, /* a valid system that this method or engine does not cover */
    LL_NO_MEMORY,
    LL_FAILED, /* no convergence, a failed write */
    LL_STOPPED /* the caller asked to stop */
} ll_status;

/* These must end the work even where the step that failed was optional. */
static inline bool ll_is_fatal(ll_status status)
{
    return status == LL_NO_MEMORY || status == LL_STOPPED;
}

enum { LL_MESSAGE_SIZE = 1024 };

/* Words with no full stop. Text that is too long is cut, and ends in "...". */
typedef struct {
    char text[LL_MESSAGE_SIZE];
} ll_message;

/* The advice is what to change in the input, and may be empty. It names no other engine, method
 * or option: only the caller knows which of those the user has (src/study/advice.h). */
typedef struct {
    ll_message cause, advice;
} ll_error;

#define LL_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

ll_message ll_say(const char *format, ...) LL_PRINTF(1, 2);

/* The old text may be an argument. */
#define ll_describe(message, ...) ((void)(*(message) = ll_say(__VA_ARGS__)))

/* "cause; advice", as users read it. */
ll_message ll_error_text(const ll_error *error);

/* Whoever finds that a system has no steady state says so in these words, since a search for a
 * capacity must tell that from other refusals. */
#define LL_NO_STEADY_STATE "no steady state"
bool ll_is_unsteady(const ll_error *error);

void ll_set_cause(ll_error *error, const char *format, ...) LL_PRINTF(2, 3);

/* `return ll_fail(error, LL_FAILED, "...")`. Macros, so that analysers see the status. To add to
 * a cause and keep its advice, use ll_describe(&error->cause, ...). */
#define ll_fail(error, status, ...) (ll_set_cause(error, __VA_ARGS__), (status))
#define ll_fail_advising(error, status, cause, advice)                                             \
    (*(error) = (ll_error){cause, advice}, (status))
#define ll_no_memory(error) ll_fail(error, LL_NO_MEMORY, "out of memory")

#define LL_TRY(call)                                                                               \
    do {                                                                                           \
        const ll_status tried = (call);                                                            \
        if (tried != LL_OK)                                                                        \
            return tried;                                                                          \
    } while (0)

#endif
