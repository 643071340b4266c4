/* Cutting a word's marked text into parts. */
#include <ctype.h>
#include <pattern.h>
#include <string.h>

#include "syntax.h"

typedef enum { IN_WORD, IN_BRACES, IN_DOCUMENT } Context;

static const char *cursor;
static bool quoted;

static Part *compile_sequence(Context context);

static Part *new_part(PartKind kind)
{
    Part *part = allocate_one(Part);
    part->next = part->operand = NULL;
    part->symbol = part->operation = '\0';
    part->kind = kind;
    part->quoted = quoted;
    return part;
}

/* Takes the text up to `end`, without its marks. */
static Part *take_text(PartKind kind, const char *end, bool has_marks)
{
    Part *part = new_part(kind);
    part->text = copy_text(cursor, end);
    if (has_marks)
        pattern_unquote(part->text);
    cursor = end;
    return part;
}

/* A stretch of characters that are all quoted or all not. The first is literal, whatever it is. */
static Part *compile_literal(Context context)
{
    bool has_marks = *cursor == '\\', is_quoted = quoted || has_marks;
    const char *end = cursor + 1 + has_marks;
    for (;;) {
        while (quoted == is_quoted && !has_class(*end, ENDS_LITERAL))
            end++;
        if (*end == '\\' && is_quoted) {
            has_marks = true;
            end += 2;
        } else if (context == IN_DOCUMENT && (*end == '"' || *end == '}')) {
            end++;
        } else {
            break;
        }
    }
    Part *part = take_text(PART_LITERAL, end, has_marks);
    part->quoted = is_quoted;
    return part;
}

/* The command is parsed only when it is needed, so its errors wait until then. */
static Part *compile_command(void)
{
    const char *end = ++cursor;
    while (*end != '`' && *end != '\0')
        end += *end == '\\' ? 2 : 1;
    Part *part = take_text(PART_COMMAND, end, true);
    cursor += *cursor == '`';
    return part;
}

/* NULL if there is no parameter's name at the cursor. */
static Part *compile_name(void)
{
    Part *part = NULL;
    size_t length = name_length(cursor);
    if (length > 0) {
        part = new_part(PART_VARIABLE);
        part->variable = variable_at(cursor, length);
        cursor += length;
    } else if (isdigit(*cursor) || (*cursor != '\0' && strchr("*@#?-$!", *cursor))) {
        part = new_part(PART_SPECIAL);
        part->symbol = *cursor++;
    }
    return part;
}

/* braces: name [(- | = | ? | +) parts] } */
static Part *compile_braces(void)
{
    Part *part = compile_name();
    if (part && *cursor != '\0' && strchr("-=?+", *cursor)) {
        part->operation = *cursor++;
        descend();
        part->operand = compile_sequence(IN_BRACES);
        depth--;
    }
    if (!part || *cursor != '}')
        return new_part(PART_BAD);
    cursor++;
    return part;
}

static Part *compile_dollar(Context context)
{
    if (*++cursor == '{') {
        cursor++;
        return compile_braces();
    }
    Part *part = compile_name();
    if (part)
        return part;
    cursor--;
    return compile_literal(context);
}

/* Returns a part only for "", which must leave a trace. */
static Part *compile_quote(void)
{
    quoted = !quoted;
    cursor++;
    return quoted && *cursor == '"' ? take_text(PART_LITERAL, cursor, false) : NULL;
}

static Part *compile_sequence(Context context)
{
    Part *first = NULL, **link = &first;
    bool quoted_at_start = quoted;
    while (*cursor != '\0') {
        if (*cursor == '}' && context == IN_BRACES && quoted == quoted_at_start)
            break;
        if (*cursor == '$')
            *link = compile_dollar(context);
        else if (*cursor == '`')
            *link = compile_command();
        else if (*cursor == '"' && context != IN_DOCUMENT)
            *link = compile_quote();
        else
            *link = compile_literal(context);
        if (*link)
            link = &(*link)->next;
    }
    return first;
}

Part *compile_parts(const char *marked)
{
    cursor = marked;
    quoted = false;
    return compile_sequence(IN_WORD);
}

Part *compile_document(const char *marked)
{
    cursor = marked;
    quoted = true;
    return compile_sequence(IN_DOCUMENT);
}

Word *compile_token(void)
{
    Word *word;
    if (token.plain) {
        word = allocate(sizeof *word + length_of(token.text));
        word->parts = NULL;
        strcpy(word->plain, token.text.start);
    } else {
        word = allocate_one(Word);
        word->parts = compile_parts(token.text.start);
    }
    word->next = NULL;
    return word;
}
