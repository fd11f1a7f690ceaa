/* How every fallible function reports: a status, and words in an ll_error. */
#ifndef LL_MODEL_STATUS_H
#define LL_MODEL_STATUS_H

typedef enum {
    LL_OK,
    LL_BAD_INPUT,      /* the user's mistake */
    LL_TOO_LARGE,      /* past a stated limit */
    LL_NOT_APPLICABLE, /* a valid system that this method or engine does not cover */
    LL_NO_MEMORY,
    LL_FAILED, /* no convergence, a failed write */
    LL_STOPPED /* the caller asked to stop */
} ll_status;

enum { LL_MESSAGE_SIZE = 1024 };

/* Reads "what is wrong; what to do instead", with no full stop. */
typedef struct {
    char text[LL_MESSAGE_SIZE];
} ll_error;

#define LL_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

void ll_describe(ll_error *error, const char *format, ...) LL_PRINTF(2, 3);

/* `return ll_fail(error, LL_FAILED, "...")`. A macro, so that analysers see the status. */
#define ll_fail(error, status, ...) (ll_describe(error, __VA_ARGS__), (status))
#define ll_no_memory(error) ll_fail(error, LL_NO_MEMORY, "out of memory")

#define LL_TRY(call)                                                                               \
    do {                                                                                           \
        const ll_status tried = (call);                                                            \
        if (tried != LL_OK)                                                                        \
            return tried;                                                                          \
    } while (0)

#endif
