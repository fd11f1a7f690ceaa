/* What a system uses beyond the papers' models, so that a user sees how the file was read. */
#include "src/report/report.h"

#include "model/fields.h"
#include "src/text/number.h"

#include <string.h>

enum { MOST_LISTED = 10, LONGEST_RULE = 200 };

/* The scenario's word for an enum's value. */
static const char *word_of(const ll_shape *shape, const char *key, int value)
{
    const ll_member *member = shape->members;
    while (strcmp(member->key, key) != 0)
        member++;
    return member->words[value];
}

static void describe_traffic(const ll_class *class, ll_buffer *parts)
{
    const double holding = class->modes->holding, load = class->rate * holding;
    if (class->carried_load > 0)
        ll_buffer_printf(parts, "; carries %g erlangs, as measured", class->carried_load);
    else if (class->sources != LL_POISSON)
        ll_buffer_printf(parts, "; %s source%s, offering %g erlangs (%g per idle source)",
                         ll_format_count(class->sources).text, class->sources == 1 ? "" : "s",
                         class->sources * load / (1 + load), load);
    if (class->distribution.kind == LL_EMPIRICAL)
        ll_buffer_printf(parts, "; holds for %g on average, shaped by %s measured durations",
                         holding, ll_format_count((double)class->distribution.sample_count).text);
    if (class->batch.kind != LL_NO_BATCH)
        ll_buffer_printf(parts, "; batches (%s, mean %g, %s blocking)",
                         word_of(&ll_batch_shape, "kind", class->batch.kind), class->batch.mean,
                         word_of(&ll_batch_shape, "blocking", class->batch.blocking));
    if (class->peakedness > 0)
        ll_buffer_printf(parts, "; peakedness %g", class->peakedness);
    if (class->redial.delay > 0)
        ll_buffer_printf(parts, "; redials with probability %g, after a mean delay of %g",
                         class->redial.probability, class->redial.delay);
}

/* Each part starts with "; ". */
static void describe_class(const ll_class *class, ll_buffer *parts)
{
    describe_traffic(class, parts);
    if (class->max_calls != LL_NO_CALL_LIMIT)
        ll_buffer_printf(parts, "; at most %d call%s", class->max_calls,
                         class->max_calls == 1 ? "" : "s");
    if (class->admit)
        ll_buffer_printf(parts, "; admit = \"%.*s%s\"", LONGEST_RULE, class->admit,
                         strlen(class->admit) > LONGEST_RULE ? "..." : "");
    if (class->alternative_count)
        ll_buffer_printf(parts, "; %d routes, with %s routing", class->alternative_count + 1,
                         word_of(&ll_class_shape, "routing", class->routing));
}

static void describe_classes(const ll_system *system, ll_buffer *lines)
{
    ll_buffer parts = {0};
    int count = 0;
    for (const ll_class *class = system->classes; class < system->classes + system->class_count;
         class ++) {
        ll_buffer_clear(&parts);
        describe_class(class, &parts);
        if (parts.size && count++ < MOST_LISTED)
            ll_buffer_printf(lines, "Class %s:%s\n", class->name, ll_buffer_text(&parts) + 1);
    }
    if (count > MOST_LISTED)
        ll_buffer_printf(lines, "Other classes with such keys: %s\n",
                         ll_format_count(count - MOST_LISTED).text);
    lines->failed |= parts.failed;
    ll_buffer_free(&parts);
}

static void describe_groups(const ll_system *system, ll_buffer *lines)
{
    const ll_row_index *index = &system->row_index;
    const int groups = index->group_count - 1;
    for (int g = 1; g <= groups && g <= MOST_LISTED; g++) {
        int members = 0;
        for (int k = 0; k < system->class_count; k++)
            members += index->group_of[k] == g;
        ll_buffer_printf(lines, "%s%s (%s class%s)", g == 1 ? "Groups: " : ", ",
                         system->rows[index->first[LL_OF_GROUP][g]].subject,
                         ll_format_count(members).text, members == 1 ? "" : "es");
    }
    if (groups > MOST_LISTED)
        ll_buffer_printf(lines, ", and %s more", ll_format_count(groups - MOST_LISTED).text);
    if (groups)
        ll_buffer_printf(lines, "\n");
}

void ll_describe_features(const ll_system *system, ll_buffer *lines)
{
    const ll_features features = ll_features_of(system) & ~(ll_features)LL_CLASSIC_FEATURES;
    for (ll_features left = features; left; left &= left - 1)
        ll_buffer_printf(lines, "%s%s%s", left == features ? "Uses: " : "; ",
                         ll_feature_words(left), left & (left - 1) ? "" : "\n");
    if (system->spectrum != LL_NO_SPECTRUM)
        ll_buffer_printf(lines, "Spectrum: %s\n",
                         word_of(&ll_system_shape, "spectrum", system->spectrum));
    if (system->is_link_group)
        ll_buffer_printf(lines, "Link group: %d links of %d units, and a call takes one of them\n",
                         system->link_count, system->links->capacity);
    for (int p = 0; p < system->parameter_count; p++)
        ll_buffer_printf(lines, "%s%s = %s%s",
                         p ? ", " : "Parameters: ", system->parameters[p].name,
                         ll_format_number(system->parameters[p].value).text,
                         p + 1 < system->parameter_count ? "" : "\n");
    describe_groups(system, lines);
    describe_classes(system, lines);
}
