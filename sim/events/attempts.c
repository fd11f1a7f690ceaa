#include "sim/events/attempts.h"

#include "sim/traffic.h"

bool ll_has_parents(const ll_class *class)
{
    return class->rate > 0 && (ll_pascal_gain(class) > 0 || class->redial.probability > 0);
}

void ll_attempts_start(ll_attempts *attempts, ll_run *run)
{
    const ll_system *system = run->system;
    *attempts = (ll_attempts){.run = run, .leaves = 1, .parent = LL_NO_PARENT};
    size_t count = 0;
    for (int k = 0; k < system->class_count; k++)
        count += ll_has_parents(&system->classes[k]);
    while (attempts->leaves < count)
        attempts->leaves *= 2;
    attempts->sums = LL_NEW(&run->arena, double, 2 * attempts->leaves);
    attempts->families = LL_NEW(&run->arena, ll_parents, attempts->leaves);
    for (int k = 0; !run->arena.failed && k < system->class_count; k++) {
        const ll_class *class = &system->classes[k];
        if (!ll_has_parents(class))
            continue;
        const double gain = ll_pascal_gain(class);
        const double gap = gain > 0 ? class->modes[0].holding / gain : class->redial.delay;
        attempts->families[attempts->family_count] =
            (ll_parents){k, 1 / gap, gap, 0, ll_poisson_rate(class)};
        ll_sum_rates(attempts, attempts->family_count++);
    }
    if (attempts->family_count > 0)
        attempts->others_rate = ll_poisson_choice(run, ll_has_parents, &attempts->others);
}

/* The families' rates lie end to end on a line. Returns the one that holds this point, and leaves
 * in `point` the distance from that family's start. */
static int family_at(const ll_attempts *attempts, double *point)
{
    size_t at = 1;
    while (at < attempts->leaves) {
        const double passed[] = {0, attempts->sums[2 * at]};
        const size_t goes_right = *point >= passed[1];
        *point -= passed[goes_right];
        at = 2 * at + goes_right;
    }
    return (int)(at - attempts->leaves);
}

/* `one` where the mask is all ones, and `other` where it is 0. A branch would be mispredicted. */
static int64_t pick(int64_t mask, int64_t one, int64_t other)
{
    return other ^ ((one ^ other) & mask);
}

void ll_plan_attempt(ll_attempts *attempts, double after)
{
    ll_run *run = attempts->run;
    const double total = attempts->others_rate + attempts->sums[1];
    double point = ll_unit_interval(ll_random_word(&run->random)) * total;
    run->next_arrival = after + ll_exponential(&run->ziggurat, &run->random) / total;
    const int64_t is_other = -(int64_t)(point >= attempts->sums[1]);
    const int found = family_at(attempts, &point);
    /* Rounding can lead past the last family. */
    const int family = found < attempts->family_count ? found : attempts->family_count - 1;
    const ll_parents *parents = &attempts->families[family];
    /* A family's span has its parents first, then its Poisson arrivals. Setting all of a number's
     * bits makes it LL_NO_PARENT. */
    const int64_t rank = (int64_t)ll_earlier(point * parents->gap_of_one, (double)parents->count);
    attempts->parent = ll_parent_of(attempts, family, rank) | -(int64_t)(rank == parents->count);
    run->next_subject = parents->class_index;
    if (attempts->others_rate > 0) {
        const int other = ll_choose(&attempts->others, ll_random_word(&run->random));
        attempts->parent |= is_other;
        run->next_subject = (int)pick(is_other, other, parents->class_index);
    }
}
