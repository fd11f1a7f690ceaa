#include "import/json_file.h"

#include <math.h>
#include <string.h>

json_t *import_parse_json(const import_file *file)
{
    json_error_t error;
    json_t *root = json_loads(file->text, JSON_REJECT_DUPLICATES, &error);
    if (json_is_object(root))
        return root;
    if (root)
        (void)IMPORT_REFUSE(file, 1, "Flex Net Sim's files start with {");
    else if (json_error_code(&error) == json_error_out_of_memory || !*error.text)
        import_out_of_memory(file);
    else
        (void)IMPORT_REFUSE(file, error.line, "this is not valid JSON: %s", error.text);
    json_decref(root);
    return NULL;
}

/* The text is valid JSON, so the string has an end. */
static const char *closing_quote(const char *opening)
{
    const char *at = opening + 1;
    while (*at != '"')
        at += *at == '\\' ? 2 : 1;
    return at;
}

int *import_json_lines(const import_file *file, const char *key, size_t count, ll_arena *arena)
{
    int *lines = LL_NEW(arena, int, count), line = 1, depth = 0;
    const int entry_depth = key ? 2 : 1;
    bool is_wanted = !key, awaits_entry = false;
    size_t found = 0;
    for (const char *at = file->text; lines && *at && found < count; at++) {
        line += *at == '\n';
        if (strchr(" \t\n", *at))
            continue;
        if (awaits_entry)
            lines[found++] = line;
        depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
        awaits_entry = is_wanted && depth == entry_depth && strchr("{[,", *at);
        if (*at != '"')
            continue;
        const char *end = closing_quote(at);
        if (key && depth == 1)
            is_wanted = (size_t)(end - at - 1) == strlen(key) && !strncmp(at + 1, key, strlen(key));
        at = end;
    }
    if (!lines)
        import_out_of_memory(file);
    return lines;
}

ll_message import_json_id(const json_t *id)
{
    if (json_is_number(id) && json_number_value(id) == floor(json_number_value(id)))
        return ll_say("%.0f", json_number_value(id));
    return ll_say("%s", json_is_string(id) ? json_string_value(id) : "");
}

bool import_json_node(const import_network *network, const import_file *file, int line,
                      const char *what, const json_t *id, int *node)
{
    const ll_message text = import_json_id(id);
    if (!*text.text)
        return IMPORT_REFUSE(file, line, "%s is missing here, or is not a node's id", what);
    return import_need_node(network, file, line, IMPORT_BY_ID, text.text, node);
}
