#include "src/config/scenario.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const ll_scenario *scenario;
    int point;
    ll_buffer *out;
} writer;

static void write_escaped(ll_buffer *out, const char *text)
{
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            ll_buffer_printf(out, "\\%c", *text);
        else if ((unsigned char)*text < ' ')
            ll_buffer_printf(out, "\\x%02x", (unsigned)*text);
        else
            ll_buffer_add(out, text, 1);
    }
}

static void write_text(const writer *self, const ll_node *node)
{
    char folder[PATH_MAX];
    ll_buffer_printf(self->out, "\"");
    if (node->key && strcmp(node->key, "file") == 0 && node->text[0] != '/' &&
        realpath(*self->scenario->folder ? self->scenario->folder : ".", folder)) {
        write_escaped(self->out, folder);
        ll_buffer_printf(self->out, "/");
    }
    write_escaped(self->out, node->text);
    ll_buffer_printf(self->out, "\"");
}

/* The entries of top-level lists get a line each. */
static void write_value(const writer *self, const ll_node *node, bool is_top)
{
    node = ll_value_at(&self->scenario->sweep, node, self->point);
    if (node->type == LL_NODE_GROUP) {
        ll_buffer_printf(self->out, "{ ");
        for (int i = 0; i < node->count; i++) {
            ll_buffer_printf(self->out, "%s = ", node->children[i]->key);
            write_value(self, node->children[i], false);
            ll_buffer_printf(self->out, "; ");
        }
        ll_buffer_printf(self->out, "}");
    } else if (node->type == LL_NODE_LIST) {
        ll_buffer_printf(self->out, "(");
        for (int i = 0; i < node->count; i++) {
            ll_buffer_printf(self->out, "%s%s", i ? "," : "", is_top ? "\n  " : " ");
            write_value(self, node->children[i], false);
        }
        ll_buffer_printf(self->out, is_top ? "\n)" : " )");
    } else if (node->type == LL_NODE_TEXT ||
               (node->type == LL_NODE_EITHER && node->text[strspn(node->text, "0123456789")])) {
        write_text(self, node);
    } else {
        ll_buffer_printf(self->out, "%s", node->text);
    }
}

void ll_scenario_write_point(const ll_scenario *scenario, int point, ll_buffer *text)
{
    const writer self = {scenario, point, text};
    for (int i = 0; i < scenario->root->count; i++) {
        const ll_node *node = scenario->root->children[i];
        if (strcmp(node->key, "sweep") == 0 || strcmp(node->key, "figures") == 0)
            continue;
        ll_buffer_printf(text, "%s = ", node->key);
        write_value(&self, node, true);
        ll_buffer_printf(text, ";\n");
    }
}
