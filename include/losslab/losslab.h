/* losslab: simulation and analysis of multirate loss systems.
 *
 * Build a scenario, solve or simulate it, and read the results; or put any of the program's
 * commands to it with losslab_ask(). Compile and link with `pkg-config --cflags --libs losslab`.
 *
 * - No function prints, exits, or depends on the locale or on GSL's error handler.
 * - Text is UTF-8. Text that is passed in is copied.
 * - Pointers must not be NULL unless a function says so.
 * - Points, rows, axes and notes count from 0. Out of range, a function gives 0, NaN or NULL.
 * - One thread at a time may use a scenario, and any number may read the same results or answer.
 * - A function of yours is called on the thread that started the work, in that thread's locale.
 *   It must not use the scenario that is at work.
 * - Later releases keep these functions and values, and may add others. Take any unknown status
 *   as a failure. */
#ifndef LOSSLAB_LOSSLAB_H
#define LOSSLAB_LOSSLAB_H

#include <stdio.h>

#ifdef __GNUC__
#define LOSSLAB_API __attribute__((visibility("default")))
#else
#define LOSSLAB_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct losslab_scenario losslab_scenario;
typedef struct losslab_results losslab_results;
typedef struct losslab_answer losslab_answer;
typedef struct losslab_sheet losslab_sheet;

typedef enum {
    LOSSLAB_OK = 0,
    LOSSLAB_BAD_INPUT = 1,      /* a fault in the scenario or an argument */
    LOSSLAB_TOO_LARGE = 2,      /* a valid scenario, past a limit of the method or engine */
    LOSSLAB_NOT_APPLICABLE = 3, /* a valid scenario, which the method or engine does not cover */
    LOSSLAB_NO_MEMORY = 4,
    LOSSLAB_FAILED = 5,     /* any other failure, such as a failed write */
    LOSSLAB_INCOMPLETE = 6, /* results, but a formula or chain did not converge, or "out" failed */
    LOSSLAB_CANCELLED = 7   /* one of your functions asked to stop */
} losslab_status;

/* The library's release, such as "0.1.0". */
LOSSLAB_API const char *losslab_version(void);

/* Scenarios */

/* An empty scenario, or NULL when out of memory. */
LOSSLAB_API losslab_scenario *losslab_scenario_new(void);

/* Takes NULL too. Results that came from the scenario stay valid. */
LOSSLAB_API void losslab_scenario_free(losslab_scenario *scenario);

/* The errors and warnings of the last call that was given this scenario, a line each; or "".
 * Valid until the next such call. */
LOSSLAB_API const char *losslab_messages(const losslab_scenario *scenario);

/* Starts over from a scenario file, without the keys that were set. The file is read now and
 * checked when it is used. Its data files are looked for beside it, each time that it is used.
 * After a failure the scenario is unchanged. */
LOSSLAB_API losslab_status losslab_load_file(losslab_scenario *scenario, const char *path);

/* The same from a file's text, which may be JSON. Data files are looked for in the working
 * directory. */
LOSSLAB_API losslab_status losslab_load_text(losslab_scenario *scenario, const char *text);

/* As --set KEY=VALUE: "link.capacity" to "50", or "classes.voice" to "{ bandwidth = 1; }", which
 * adds that class. Keys apply in order, and are checked when the scenario is used. A NULL value
 * takes back what was set for this very key. */
LOSSLAB_API losslab_status losslab_set(losslab_scenario *scenario, const char *key,
                                       const char *value);

/* The same for a number, without rounding. */
LOSSLAB_API losslab_status losslab_set_number(losslab_scenario *scenario, const char *key,
                                              double value);

/* Chooses the formula, by a name that `losslab methods` lists; NULL, the default, for the
 * papers' own. An unknown name is LOSSLAB_BAD_INPUT, and changes nothing. */
LOSSLAB_API losslab_status losslab_use_method(losslab_scenario *scenario, const char *name);

/* If `wanted` is not 0, the exact Markov chain is solved too. It is not by default. */
LOSSLAB_API losslab_status losslab_use_exact_chain(losslab_scenario *scenario, int wanted);

/* From 1 to 1024; or 0, the default, for all processors. Results do not depend on it. */
LOSSLAB_API losslab_status losslab_use_threads(losslab_scenario *scenario, int threads);

/* Is told, about ten times a second, what share of long work is done. That may fall back when a
 * precision needs more calls. Returning anything but 0 ends the work with LOSSLAB_CANCELLED. */
typedef int losslab_progress(void *context, double done);

/* NULL, the default, for none. */
LOSSLAB_API void losslab_on_progress(losslab_scenario *scenario, losslab_progress *progress,
                                     void *context);

/* Is given each warning as it arises, and each notice, such as that a run resumes. The text is
 * valid during the call. Returning anything but 0 cancels the work that is left. */
typedef int losslab_listener(void *context, int is_warning, const char *text);

/* With a listener, losslab_messages() holds only errors. NULL, the default, for none: warnings
 * then join the messages, and notices are dropped. */
LOSSLAB_API void losslab_on_message(losslab_scenario *scenario, losslab_listener *listener,
                                    void *context);

/* Checks every point of the scenario, and computes nothing. */
LOSSLAB_API losslab_status losslab_check(losslab_scenario *scenario);

/* Checks the scenario and solves every point. With LOSSLAB_OK or LOSSLAB_INCOMPLETE, `*results`
 * is the caller's to free; otherwise it is NULL. A system that has no formula is no failure: its
 * analytic values are NaN, and its notes say why. */
LOSSLAB_API losslab_status losslab_solve(losslab_scenario *scenario, losslab_results **results);

/* The same, and simulates each point as its "simulation" keys say. Returns when all is done. */
LOSSLAB_API losslab_status losslab_simulate(losslab_scenario *scenario, losslab_results **results);

/* Results. Text from them is valid until they are freed. */

typedef enum {
    LOSSLAB_SIMULATED = 0,
    LOSSLAB_CI_LOW = 1,
    LOSSLAB_CI_HIGH = 2,
    LOSSLAB_ANALYTIC = 3, /* may be an approximation: see losslab_method_is_exact() */
    LOSSLAB_EXACT = 4
} losslab_column;

typedef enum {
    LOSSLAB_TABLE = 0,
    LOSSLAB_CSV = 1,
    LOSSLAB_JSON = 2,
    LOSSLAB_LATEX = 3
} losslab_format;

/* Takes NULL too. */
LOSSLAB_API void losslab_results_free(losslab_results *results);

/* 1 without a sweep. */
LOSSLAB_API int losslab_point_count(const losslab_results *results);

/* The name of an axis of the sweep; NULL past the last. */
LOSSLAB_API const char *losslab_axis_name(const losslab_results *results, int axis);

/* What the axis's column holds at this point, such as "84" or "infinite". */
LOSSLAB_API const char *losslab_axis_value(const losslab_results *results, int point, int axis);

/* The name of the point's formula; NULL if it has none. */
LOSSLAB_API const char *losslab_method(const losslab_results *results, int point);

/* 1 if the point has a formula that is exact for it, else 0. */
LOSSLAB_API int losslab_method_is_exact(const losslab_results *results, int point);

/* A row is one measure of one subject. Points, and releases, may differ in their rows. */
LOSSLAB_API int losslab_row_count(const losslab_results *results, int point);
LOSSLAB_API const char *losslab_subject(const losslab_results *results, int point, int row);
LOSSLAB_API const char *losslab_measure(const losslab_results *results, int point, int row);

/* The row with these names, such as "voice" and "call_congestion"; -1 if there is none. */
LOSSLAB_API int losslab_find_row(const losslab_results *results, int point, const char *subject,
                                 const char *measure);

/* NaN if the value was not computed. Probabilities are fractions. */
LOSSLAB_API double losslab_value(const losslab_results *results, int point, int row,
                                 losslab_column column);

/* What a reader must know about a row, such as that few losses were seen; NULL past its last. */
LOSSLAB_API const char *losslab_note(const losslab_results *results, int point, int row, int note);

/* Writes what `losslab run --format` does, and flushes. LOSSLAB_FAILED if the stream does not
 * take it all. This JSON lacks the occupancy and the replications: for those, see losslab_ask(). */
LOSSLAB_API losslab_status losslab_write(const losslab_results *results, losslab_format format,
                                         FILE *out);

/* The program's commands */

/* Does what `losslab COMMAND` does, for "run", "solve", "score", "size" or "check". The options
 * are the command's, without their dashes, and end with NULL: {"target=0.01", "exact", NULL}.
 * The list itself may be NULL. They apply after losslab_set() and losslab_use_...().
 *
 * The answer can be written in every format. Only "format=csv" or "format=table" makes a run
 * drop its occupancy and replications, which saves memory.
 *
 * With LOSSLAB_OK or LOSSLAB_INCOMPLETE, `*answer` is the caller's to free; otherwise it is NULL.
 * It stays valid when the scenario is changed or freed. */
LOSSLAB_API losslab_status losslab_ask(losslab_scenario *scenario, const char *command,
                                       const char *const *options, losslab_answer **answer);

/* Your own formula. It is given one point's scenario as JSON, with every default filled in, and
 * passes its values to losslab_give(). Returning anything but 0 ends the work with
 * LOSSLAB_CANCELLED. */
typedef int losslab_approximation(void *context, const char *scenario_json, losslab_sheet *sheet);

/* Enters a formula in each later "score", under this name. A NULL function takes all out again. */
LOSSLAB_API losslab_status losslab_add_approximation(losslab_scenario *scenario, const char *name,
                                                     losslab_approximation *function,
                                                     void *context);

/* NaN leaves the row out. An unknown name, a repeated row or an impossible value is
 * LOSSLAB_BAD_INPUT, and so is the score once the function has returned 0. */
LOSSLAB_API losslab_status losslab_give(losslab_sheet *sheet, const char *subject,
                                        const char *measure, double value);

/* Answers. What is read from one is valid until it is freed. */

/* Takes NULL too. */
LOSSLAB_API void losslab_answer_free(losslab_answer *answer);

/* Writes what the command's --format does, and flushes. LOSSLAB_BAD_INPUT if it has no such
 * format, and LOSSLAB_FAILED if the stream does not take it all. */
LOSSLAB_API losslab_status losslab_answer_write(const losslab_answer *answer, losslab_format format,
                                                FILE *out);

/* An answer holds the cells of the command's CSV. For "check" they are an `item` and a `value` for
 * each line that it prints. */
typedef enum { LOSSLAB_WHOLES = 0, LOSSLAB_NUMBERS = 1, LOSSLAB_TEXTS = 2 } losslab_cells;

LOSSLAB_API int losslab_answer_rows(const losslab_answer *answer);

/* A column's name; NULL past the last. */
LOSSLAB_API const char *losslab_answer_column(const losslab_answer *answer, int column);

/* A column that has any text is of texts. */
LOSSLAB_API losslab_cells losslab_answer_cells(const losslab_answer *answer, int column);

/* One for each row; NaN for an empty cell or a text. May be NULL if there are no rows. */
LOSSLAB_API const double *losslab_answer_numbers(const losslab_answer *answer, int column);

/* One for each row, without the CSV's quotes and apostrophes. NULL unless the column is of texts.
 */
LOSSLAB_API const char *const *losslab_answer_texts(const losslab_answer *answer, int column);

/* What a figure calls a measure or an axis of the sweep, with its unit. NULL for any other name. */
LOSSLAB_API const char *losslab_answer_label(const losslab_answer *answer, const char *name);

/* The scenario's title, or "". */
LOSSLAB_API const char *losslab_answer_title(const losslab_answer *answer);

#ifdef __cplusplus
}
#endif

#endif
