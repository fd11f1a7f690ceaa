#include "src/size/pace.h"

#include "src/text/number.h"

#include <math.h>

#define STEPS_BETWEEN_REPORTS 2e7
#define LONG_WAIT_SECONDS 3
/* An estimate is given again only if it has grown this many times. */
#define NEWS_RATIO 4
/* Work that outlasts its estimate is shown as this far along. */
#define NEARLY_DONE 0.95

static void report(const ll_pace *pace, double spent)
{
    if (!pace->observer.progress)
        return;
    const double share = spent > 0 ? fmin(spent / fmax(pace->expected, spent), NEARLY_DONE) : 0;
    pace->observer.progress(pace->observer.context, (pace->point + share) / pace->point_count);
}

static ll_status tell(ll_pace *pace, ll_error *error)
{
    pace->told_at = pace->spent;
    report(pace, pace->expected > 0 ? pace->spent : 0);
    return ll_observer_stops(&pace->observer) ? ll_fail(error, LL_STOPPED, "stopped") : LL_OK;
}

ll_status ll_pace_begin_point(ll_pace *pace, int point, ll_error *error)
{
    pace->point = point;
    pace->spent = pace->expected = 0;
    return tell(pace, error);
}

void ll_pace_expect(ll_pace *pace, double count, double steps_each, const char *pieces)
{
    pace->expected = pace->spent + count * steps_each;
    const int points = pace->point_count - pace->point;
    const double seconds = count * steps_each * points / LL_STEPS_PER_SECOND;
    if (seconds < LONG_WAIT_SECONDS || seconds < NEWS_RATIO * pace->announced)
        return;
    ll_message notice = ll_say(
        "%s take roughly %s of one core: ", pace->announced > 0 ? "the rest will" : "this will",
        ll_format_seconds(seconds).text);
    ll_describe(&notice, "%sabout %s %s", notice.text, ll_format_count(ceil(count)).text, pieces);
    if (points > 1)
        ll_describe(&notice, "%s, at each of %d points", notice.text, points);
    pace->announced = seconds;
    ll_observer_notice(&pace->observer, notice.text);
}

ll_status ll_pace_spend(ll_pace *pace, double steps, ll_error *error)
{
    pace->spent += steps;
    return pace->spent - pace->told_at < STEPS_BETWEEN_REPORTS ? LL_OK : tell(pace, error);
}

static void pass_progress(void *context, double done)
{
    const ll_pace *pace = context;
    report(pace, pace->spent + done * pace->running);
}

static void pass_notice(void *context, const char *text)
{
    ll_observer_notice(&((const ll_pace *)context)->observer, text);
}

static bool pass_stop(void *context)
{
    return ll_observer_stops(&((const ll_pace *)context)->observer);
}

ll_observer ll_pace_study(ll_pace *pace, double steps)
{
    pace->running = steps;
    pace->expected = fmax(pace->expected, pace->spent + steps);
    return (ll_observer){pass_progress, pass_notice, pace, pass_stop};
}
