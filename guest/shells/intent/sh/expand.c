/* From a word's node to the strings that it stands for. */
#include <string.h>

#include "glob.h"
#include "shell.h"

#define USUAL_ARGUMENTS 1 /* of a modifier */

/* A piece of a word, expanded once; and which of its strings the current combination has. */
typedef struct {
    List strings;
    int chosen;
    bool is_wildcard;
} Part;

char *quote(const char *string)
{
    size_t size = 1;
    if (*string == '\0')
        return "{}";
    for (const char *c = string; *c != '\0'; c++)
        size += is_a(SPECIAL, *c) ? 2 : 1;
    char *quoted = allocate(size), *to = quoted;
    for (; *string != '\0'; *to++ = *string++) {
        if (is_a(SPECIAL, *string))
            *to++ = '\\';
    }
    return quoted;
}

void list_variable(const char *name, List *list)
{
    const Value *value = value_of(name);
    if (!value)
        fail("novar", "%s: no such variable", name);
    list_value(value, list);
}

/* No variable changes while a word is expanded, so its own strings serve until the end. */
static void evaluate_expansion(Node node, List *value)
{
    check_stack();
    for (Node part = body_of(node), end = after(node); part != end;) {
        Node next = after(part);
        if (kind_of(part) == VARIABLE) {
            list_variable(body_of(part), value);
        } else {
            char *usual[USUAL_ARGUMENTS + 2];
            List call = {usual, 0, USUAL_ARGUMENTS + 2};
            for (Node word = body_of(part); word != next; word = after(word))
                expand_word(word, &call);
            call.items[call.count] = NULL;
            modify(value, &call);
        }
        part = next;
    }
}

static void evaluate(Node piece, List *empty)
{
    if (kind_of(piece) == VARIABLE)
        list_variable(body_of(piece), empty);
    else if (kind_of(piece) == EXPANSION)
        evaluate_expansion(piece, empty);
    else
        list_add(empty, body_of(piece));
}

static char *unquote(const char *string)
{
    char *plain = copy_string(string), *to = plain;
    do
        string += *string == '\\';
    while ((*to++ = *string++) != '\0');
    return plain;
}

/* In a pattern, a quoted string becomes a choice of one, so that it repeats as a whole. */
static char *combine(const Part *parts, int count, bool as_pattern, char **strings)
{
    for (int i = 0; i < count; i++) {
        char *string = parts[i].strings.items[parts[i].chosen];
        if (parts[i].is_wildcard && !as_pattern) {
            string = unquote(string);
        } else if (!parts[i].is_wildcard && as_pattern) {
            char *choice[] = {"&[{", *string == '\0' ? "" : quote(string), "}]"};
            string = join(choice, 3, "");
        }
        strings[i] = string;
    }
    return join(strings, count, "");
}

static void add_files(const Part *parts, int count, char **strings, List *words)
{
    if (glob(combine(parts, count, true, strings), words))
        return;
    const char *word = combine(parts, count, false, strings);
    if (strchr(string_of("shell.opt.glob", "N"), 'n'))
        fail("glob", "%s: no match", word);
    list_add(words, word);
}

/* The last part varies fastest. */
static bool next_combination(Part *parts, int count)
{
    for (Part *part = parts + count; part-- != parts; part->chosen = 0) {
        if (++part->chosen < part->strings.count)
            return true;
    }
    return false;
}

static void expand_pieces(Node word, List *words)
{
    int count = 0;
    for (Node piece = body_of(word), end = after(word); piece != end; piece = after(piece))
        count++;
    Part *parts = allocate(count * sizeof *parts);
    char **strings = allocate(count * sizeof *strings);
    long combinations = 1;
    Node piece = body_of(word);
    for (Part *part = parts; part != parts + count; part++, piece = after(piece)) {
        part->is_wildcard = kind_of(piece) == WILDCARD;
        evaluate(piece, &part->strings);
        if (part->strings.count != 1 && (combinations *= part->strings.count) > 32767)
            combinations = 32767;
    }
    if (combinations == 0)
        return;
    list_reserve(words, combinations);
    do {
        if (kind_of(word) == GLOB_WORD)
            add_files(parts, count, strings, words);
        else
            list_add(words, combine(parts, count, false, strings));
    } while (next_combination(parts, count));
}

void expand_word(Node word, List *words)
{
    int first = words->count;
    if (kind_of(word) == TEXT) {
        list_add(words, body_of(word));
        return;
    }
    if (kind_of(word) == VARIABLE) {
        list_variable(body_of(word), words);
    } else if (kind_of(word) == EXPANSION) {
        List value = {0};
        evaluate_expansion(word, &value);
        list_reserve(words, value.count);
        for (int i = 0; i < value.count; i++)
            list_add(words, value.items[i]);
    } else {
        expand_pieces(word, words);
        return;
    }
    /* The command may change the variables that these came from. */
    for (; first < words->count; first++)
        words->items[first] = copy_string(words->items[first]);
}
