#include "import/xml_file.h"

#include "import/tables.h"

#include <libxml/parser.h>
#include <string.h>

static int line_at(const char *text, const char *place)
{
    int line = 1;
    for (; text < place; text++)
        line += *text == '\n';
    return line;
}

static void blank_out(char *from, const char *last)
{
    for (; from <= last; from++)
        *from = *from == '\n' ? '\n' : ' ';
}

/* Text that is not Unicode has been read as Windows-1252. */
static void warn_of_encoding(const import_file *file, const char *declaration)
{
    const char *name = strstr(declaration, "encoding");
    if (!name || name > strstr(declaration, "?>"))
        return;
    name += strlen("encoding");
    name += strspn(name, " \t\n=\"'");
    const ll_message encoding = ll_say("%.*s", (int)strcspn(name, "\"'?"), name);
    if (!import_is_heading(encoding.text, "utf8|utf16|utf16le|utf16be|utf32|usascii|ascii|"
                                          "iso88591|latin1|windows1252|cp1252"))
        IMPORT_WARN(file, 1,
                    "the encoding %.40s is not read, so accents in names may be wrong; save the "
                    "file as UTF-8",
                    encoding.text);
}

/* Only a DOCTYPE can make a parser fetch anything or expand entities, so none reaches one. The
 * declaration goes too: the text is UTF-8 by now, whatever encoding it names. */
static bool remove_prolog(const import_file *file, char *text)
{
    char *declaration = text + strspn(text, " \t\n");
    if (strncmp(declaration, "<?xml", strlen("<?xml")) == 0 && strstr(declaration, "?>")) {
        warn_of_encoding(file, declaration);
        blank_out(declaration, strstr(declaration, "?>") + 1);
    }
    for (char *type = strstr(text, "<!DOCTYPE"); type; type = strstr(type, "<!DOCTYPE")) {
        const char *end = type + strcspn(type, "[>");
        if (*end != '>')
            return IMPORT_REFUSE(file, line_at(text, type),
                                 "a DOCTYPE with declarations of its own is not read; remove it, "
                                 "and write its entities out");
        blank_out(type, end);
    }
    return true;
}

/* Later errors follow from the first. */
static void keep_first_error(void *context, xmlErrorPtr error)
{
    xmlError *first = ((xmlParserCtxt *)context)->_private;
    if (!first->code && error->level == XML_ERR_FATAL)
        xmlCopyError(error, first);
}

xmlDoc *import_parse_xml(const import_file *file, ll_arena *arena)
{
    char *text = ll_arena_printf(arena, "%s", file->text);
    if (text && !remove_prolog(file, text))
        return NULL;
    xmlParserCtxt *parser = text ? xmlNewParserCtxt() : NULL;
    if (!parser) {
        import_out_of_memory(file);
        return NULL;
    }
    xmlError first = {0};
    parser->_private = &first;
    parser->sax->serror = (xmlStructuredErrorFunc)keep_first_error;
    xmlDoc *document = xmlCtxtReadDoc(parser, BAD_CAST text, NULL, "UTF-8",
                                      XML_PARSE_NONET | XML_PARSE_BIG_LINES | XML_PARSE_NOCDATA);
    if (!document && first.message && first.code != XML_ERR_NO_MEMORY)
        (void)IMPORT_REFUSE(file, first.line, "this is not valid XML: %.*s",
                            (int)strcspn(first.message, "\n"), first.message);
    else if (!document)
        import_out_of_memory(file);
    xmlResetError(&first);
    xmlFreeParserCtxt(parser);
    return document;
}
