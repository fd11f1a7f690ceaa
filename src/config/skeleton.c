#include "src/config/skeleton.h"

#include "model/headroom.h"

#include <assert.h>
#include <libconfig.h>
#include <locale.h>
#include <stdlib.h>

/* Upper bounds on what libconfig allocates. A value takes a setting, and perhaps a name, a list
 * and that list's array. The scanner copies the text, and arrays move as they grow. */
enum { FIXED_BLOCKS = 16, BLOCKS_PER_AGGREGATE = 3, FIXED_BYTES = 32 << 10, TEXT_COPIES = 8 };

void ll_restart_skeleton(ll_skeleton *skeleton, ll_origin origin)
{
    ll_buffer_clear(&skeleton->text);
    ll_buffer_clear(&skeleton->tokens);
    skeleton->blocks = 0;
    skeleton->origin = origin;
    skeleton->line = origin.line;
}

static void reach_line(ll_skeleton *skeleton, int line)
{
    for (; skeleton->line < line; skeleton->line++)
        ll_buffer_add(&skeleton->text, "\n", 1);
}

void ll_add_mark(ll_skeleton *skeleton, char mark, int line)
{
    reach_line(skeleton, line);
    ll_buffer_add(&skeleton->text, &mark, 1);
    skeleton->blocks += mark == '{' || mark == '(' ? BLOCKS_PER_AGGREGATE : 0;
}

void ll_add_token(ll_skeleton *skeleton, const ll_node *token, bool is_key)
{
    char word[sizeof "k18446744073709551615 "], *end = word + sizeof word, *start = end;
    *--start = ' ';
    size_t number = skeleton->tokens.size / sizeof *token;
    do /* by hand, since printf() would take a third of the time to read a large file */
        *--start = (char)('0' + number % 10);
    while (number /= 10);
    if (is_key)
        *--start = 'k';
    reach_line(skeleton, token->origin.line);
    ll_buffer_add(&skeleton->text, start, (size_t)(end - start));
    ll_buffer_add(&skeleton->tokens, token, sizeof *token);
    skeleton->blocks++;
}

static ll_origin origin_at(const ll_skeleton *skeleton, int line)
{
    ll_origin origin = skeleton->origin;
    origin.line += origin.line && line ? line - 1 : 0;
    return origin;
}

static void convert(const ll_skeleton *skeleton, const config_setting_t *setting, ll_node *node,
                    ll_arena *arena)
{
    const ll_node *tokens = (const ll_node *)skeleton->tokens.bytes;
    if (config_setting_is_aggregate(setting)) {
        *node = (ll_node){.type = config_setting_is_group(setting) ? LL_NODE_GROUP : LL_NODE_LIST,
                          .origin = origin_at(skeleton, (int)config_setting_source_line(setting))};
        if (ll_make_children(node, config_setting_length(setting), arena))
            for (int i = 0; i < node->count; i++)
                convert(skeleton, config_setting_get_elem(setting, (unsigned)i), node->children[i],
                        arena);
    } else {
        assert(tokens);
        *node = tokens[config_setting_get_int(setting)];
    }
    const char *name = config_setting_name(setting);
    if (name) {
        const ll_node *key = &tokens[strtol(name + 1, NULL, 10)];
        node->key = key->text;
        node->origin = key->origin;
    }
}

bool ll_parse_skeleton(const ll_skeleton *skeleton, ll_node *group, ll_arena *arena,
                       ll_diagnostics *diagnostics)
{
    if (skeleton->text.failed || skeleton->tokens.failed ||
        !ll_has_headroom(FIXED_BLOCKS + skeleton->blocks,
                         FIXED_BYTES + TEXT_COPIES * skeleton->text.size)) {
        diagnostics->out_of_memory = true;
        return false;
    }
    config_t config;
    config_init(&config);
    const locale_t locale = uselocale((locale_t)0); /* libconfig resets the thread's */
    const bool is_parsed = config_read_string(&config, ll_buffer_text(&skeleton->text));
    uselocale(locale);
    if (is_parsed)
        convert(skeleton, config_root_setting(&config), group, arena);
    else
        ll_report_error(diagnostics, origin_at(skeleton, config_error_line(&config)),
                        "%s; write key = value; inside { }, and commas between the entries of ( )",
                        config_error_text(&config));
    config_destroy(&config);
    diagnostics->out_of_memory |= arena->failed;
    return is_parsed && !arena->failed;
}

void ll_skeleton_free(ll_skeleton *skeleton)
{
    ll_buffer_free(&skeleton->text);
    ll_buffer_free(&skeleton->tokens);
}
