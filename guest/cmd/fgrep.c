/* fgrep [-bchlnsvx] [-e | -f] words [file ...] */
#include <arena.h>
#include <edition.h>
#include <selection.h>

/* The words form a tree, in which those that start alike share their first nodes. */
typedef struct Node {
    unsigned char letter;
    bool ends_word;
    struct Node *longer;  /* the first choice for the next letter */
    struct Node *sibling; /* another choice for this one */
} Node;

static Selection selection = {.command = PWB ? NULL : "fgrep"};
static Node *by_first_letter[256];
static bool has_empty_word;

static Node *find(Node *choices, unsigned char letter)
{
    while (choices && choices->letter != letter)
        choices = choices->sibling;
    return choices;
}

static void add_word(const unsigned char *word, const unsigned char *end)
{
    static Arena arena;
    bool *ends_word = &has_empty_word;
    for (Node **choices = &by_first_letter[*word]; word < end; word++) {
        Node *node = find(*choices, *word);
        if (!node) {
            node = arena_alloc(&arena, sizeof *node);
            node->letter = *word;
            node->sibling = *choices;
            *choices = node;
        }
        choices = &node->longer;
        ends_word = &node->ends_word;
    }
    *ends_word = true;
}

static bool word_starts_at(const unsigned char *at, const unsigned char *end)
{
    for (Node *node = by_first_letter[*at]; node; node = find(node->longer, *at)) {
        if (++at == end)
            return node->ends_word;
        if (node->ends_word && !selection.whole_lines)
            return true;
    }
    return false;
}

static bool matches(Text *line)
{
    const unsigned char *at = (unsigned char *)line->chars, *end = at + line->length;
    if (selection.whole_lines)
        return at == end ? has_empty_word : word_starts_at(at, end);
    for (; at < end; at++) {
        if (by_first_letter[*at] && word_starts_at(at, end))
            return true;
    }
    return has_empty_word;
}

int main(int argc, char **argv)
{
    (void)argc;
    selection_read_arguments(&selection, argv, PWB ? "xe" : "x");
    const unsigned char *word = (unsigned char *)text_string(&selection.pattern);
    for (const unsigned char *last = word + selection.pattern.length, *end; word < last; word = end + 1) {
        for (end = word; end < last && *end != '\n';)
            end++;
        add_word(word, end);
    }
    return selection_print(&selection, matches);
}
