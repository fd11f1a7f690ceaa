#include "src/config/json.h"

#include "model/headroom.h"
#include "src/config/limits.h"
#include "src/text/number.h"

#include <errno.h>
#include <jansson.h>
#include <string.h>

typedef struct {
    long values;
    ll_arena *arena;
    ll_diagnostics *diagnostics;
} converter;

static void convert(converter *self, json_t *value, int depth, ll_node *node);

bool ll_is_json(const char *text)
{
    return text[strspn(text, " \t\n")] == '{';
}

static void convert_object(converter *self, json_t *object, int depth, ll_node *group)
{
    const char *name = NULL;
    json_t *value = NULL;
    group->count = 0;
    json_object_foreach(object, name, value)
    {
        char *key = ll_arena_printf(self->arena, "%s", name);
        const char *path =
            ll_arena_printf(self->arena, "%s%s%.80s", group->origin.file, depth ? "." : ": ", name);
        if (!key || !path || json_is_null(value))
            continue;
        ll_lower_key(key);
        ll_node *child = group->children[group->count++];
        *child = (ll_node){.key = key, .origin = {path, 0}};
        convert(self, value, depth + 1, child);
    }
}

/* A group in a list goes by its name or place, as in --set; a plain value by the list's key. */
static void convert_array(converter *self, json_t *array, int depth, ll_node *list)
{
    for (int i = 0; i < list->count && !self->arena->failed; i++) {
        json_t *value = json_array_get(array, (size_t)i);
        const char *name = json_string_value(json_object_get(value, "name"));
        const char *path = list->origin.file;
        if (json_is_object(value))
            path = name ? ll_arena_printf(self->arena, "%s.%.80s", path, name)
                        : ll_arena_printf(self->arena, "%s.%d", path, i + 1);
        list->children[i]->origin.file = path;
        if (path)
            convert(self, value, depth + 1, list->children[i]);
    }
}

static const char *text_of(json_t *value, ll_arena *arena)
{
    if (json_is_string(value))
        return ll_arena_printf(arena, "%s", json_string_value(value));
    if (json_is_integer(value))
        return ll_arena_printf(arena, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    if (json_is_real(value))
        return ll_arena_printf(arena, "%s", ll_format_number(json_real_value(value)).text);
    return json_is_true(value) ? "true" : "false";
}

/* The node comes with its key and origin, and stays refused unless all is well. */
static void convert(converter *self, json_t *value, int depth, ll_node *node)
{
    const size_t count = json_object_size(value) + json_array_size(value);
    self->values += (long)count;
    if (json_is_null(value)) {
        ll_report_error(self->diagnostics, node->origin, "this list holds a null; remove it");
    } else if (!json_is_object(value) && !json_is_array(value)) {
        node->type = json_is_string(value) ? LL_NODE_TEXT : LL_NODE_WORD;
        node->text = text_of(value, self->arena);
    } else if (depth > LL_MAX_NESTING || json_object_size(value) > LL_MAX_GROUP_KEYS ||
               self->values > LL_MAX_VALUES) {
        ll_report_error(self->diagnostics, node->origin,
                        "this is past a limit (%d levels, %d keys in a group, %d values in all); "
                        "make it smaller",
                        LL_MAX_NESTING, LL_MAX_GROUP_KEYS, LL_MAX_VALUES);
    } else if (ll_make_children(node, (int)count, self->arena)) {
        node->type = json_is_object(value) ? LL_NODE_GROUP : LL_NODE_LIST;
        (json_is_object(value) ? convert_object : convert_array)(self, value, depth, node);
    }
}

/* Jansson drops the bytes of a token for which it finds no memory, and then reads past its end.
 * Each comma, colon and bracket stands for about one small block, and text is held a few times. */
static bool has_room_to_load(const char *text)
{
    enum { FIXED_BLOCKS = 16, TEXT_COPIES = 4 };
    size_t blocks = FIXED_BLOCKS, size = 0;
    for (; text[size]; size++)
        blocks += text[size] == ',' || text[size] == ':' || text[size] == '[' || text[size] == '{';
    return ll_has_headroom(blocks, TEXT_COPIES * size);
}

static void report_fault(const json_error_t *fault, const char *file, ll_diagnostics *diagnostics)
{
    const enum json_error_code code = json_error_code(fault);
    if (!fault->text[0] || errno == ENOMEM) /* Jansson may call that a syntax error */
        diagnostics->out_of_memory = true;
    else
        ll_report_error(diagnostics, (ll_origin){file, fault->line > 0 ? fault->line : 0}, "%s; %s",
                        fault->text,
                        code == json_error_numeric_overflow
                            ? "write a smaller number, or put a seed this large in quotes"
                            : "a scenario that starts with { must be JSON, so mend that or remove "
                              "the outer { }");
}

ll_node *ll_parse_json(const char *text, const char *file, ll_arena *arena,
                       ll_diagnostics *diagnostics)
{
    json_error_t fault = {0};
    errno = 0;
    json_t *object =
        has_room_to_load(text) ? json_loads(text, JSON_REJECT_DUPLICATES, &fault) : NULL;
    ll_node *root = object ? LL_NEW(arena, ll_node, 1) : NULL;
    if (root) {
        root->origin.file = file;
        convert(&(converter){0, arena, diagnostics}, object, 0, root);
    } else if (!object) {
        report_fault(&fault, file, diagnostics);
    }
    json_decref(object);
    diagnostics->out_of_memory |= arena->failed;
    return root && root->type == LL_NODE_GROUP && !arena->failed ? root : NULL;
}
