/* join [-an] [-e string] [-jn field] [-o n.field ...] [-tc] file1 file2 */
#include <alloc.h>
#include <message.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>
#include <text.h>

enum { FIRST, SECOND, FILES };

typedef struct {
    FILE *file;
    int key_field; /* from 0 */
    bool shows_unpaired;
    bool has_line;
    StringList fields;
} Input;

static Input inputs[FILES];
static char tab[2];     /* empty if runs of blanks part the fields */
static const char *filler = "";
static char **chosen;   /* the arguments of -o */
static int chosen_count;

static void advance(Input *input)
{
    static Text line;
    strlist_free(&input->fields);
    input->has_line = text_read_line(&line, input->file);
    const char *separators = tab[0] != '\0' ? tab : " \t";
    for (char *rest = text_string(&line); input->has_line;) {
        if (separators[0] == ' ')
            rest += strspn(rest, separators);
        if (*rest == '\0')
            break;
        char *field = rest;
        rest += strcspn(rest, separators);
        if (*rest != '\0')
            *rest++ = '\0';
        strlist_add(&input->fields, field);
    }
}

/* `fields` is NULL for the absent half of an unpaired line. */
static const char *field_of(const StringList *fields, int index)
{
    return fields && (size_t)index < fields->count ? fields->items[index] : "";
}

static const char *key_of(const Input *input)
{
    return field_of(&input->fields, input->key_field);
}

static void print_field(const char *field, bool is_first)
{
    if (!is_first)
        putchar(tab[0] != '\0' ? tab[0] : ' ');
    fputs(field, stdout);
}

static void print_rest(const StringList *fields, int key_field)
{
    for (size_t i = 0; fields && i < fields->count; i++) {
        if (i != (size_t)key_field)
            print_field(fields->items[i], false);
    }
}

static void print_line(const char *key, const StringList *first, const StringList *second)
{
    for (int i = 0; i < chosen_count; i++) {
        const char *field = field_of(chosen[i][0] == '1' ? first : second, atoi(chosen[i] + 2) - 1);
        print_field(*field != '\0' ? field : filler, i == 0);
    }
    if (chosen_count == 0) {
        print_field(key, true);
        print_rest(first, inputs[FIRST].key_field);
        print_rest(second, inputs[SECOND].key_field);
    }
    putchar('\n');
}

/* The second file's lines with the current key are held, so that it too may be a pipe. */
static void join_equal_keys(Input *first, Input *second)
{
    char *key = xstrdup(key_of(first));
    StringList *held = NULL;
    size_t count = 0;
    for (; second->has_line && strcmp(key_of(second), key) == 0; advance(second)) {
        held = xresize(held, count + 1, sizeof *held);
        held[count++] = second->fields;
        memset(&second->fields, 0, sizeof second->fields);
    }
    for (; first->has_line && strcmp(key_of(first), key) == 0; advance(first)) {
        for (size_t i = 0; i < count; i++)
            print_line(key, &first->fields, &held[i]);
    }
    while (count > 0)
        strlist_free(&held[--count]);
    free(held);
    free(key);
}

static void join(Input *first, Input *second)
{
    while (first->has_line || second->has_line) {
        int order = !first->has_line ? 1 : !second->has_line ? -1 : strcmp(key_of(first), key_of(second));
        if (order == 0) {
            join_equal_keys(first, second);
            continue;
        }
        Input *lower = order < 0 ? first : second;
        if (lower->shows_unpaired)
            print_line(key_of(lower), order < 0 ? &first->fields : NULL, order > 0 ? &second->fields : NULL);
        advance(lower);
    }
}

static bool is_field_choice(const char *word)
{
    return word && (word[0] == '1' || word[0] == '2') && word[1] == '.';
}

/* Returns how many of the `following` words it has used. */
static int read_option(const char *option, char **following)
{
    for (int i = 0; i < FILES; i++) {
        bool applies = option[2] != (i == FIRST ? '2' : '1');
        if (applies && option[1] == 'a')
            inputs[i].shows_unpaired = true;
        if (applies && option[1] == 'j' && *following)
            inputs[i].key_field = atoi(*following) - 1;
    }
    if (option[1] == 't')
        tab[0] = option[2];
    if (option[1] == 'e')
        filler = *following;
    if (option[1] != 'o')
        return option[1] == 'e' || option[1] == 'j';
    chosen = following;
    for (chosen_count = 0; is_field_choice(chosen[chosen_count]);)
        chosen_count++;
    return chosen_count;
}

int main(int argc, char **argv)
{
    int i = 1;
    while (i < argc && argv[i][0] == '-' && argv[i][1] != '\0')
        i += 1 + read_option(argv[i], argv + i + 1);
    if (argc - i != FILES)
        die(1, "join: usage: join [-j1 x -j2 y] [-o list] file1 file2");
    for (Input *input = inputs; i < argc; input++, i++) {
        input->file = strcmp(argv[i], "-") == 0 ? stdin : fopen(argv[i], "r");
        if (!input->file)
            die(1, "join: can't open %s", argv[i]);
        advance(input);
    }
    join(&inputs[FIRST], &inputs[SECOND]);
    return 0;
}
