#include <rotation.h>
#include <tool.h>

static StringList discards;

static void read_discards(const char *pathname)
{
    static Text word;
    FILE *list = must_open_input(pathname);
    while (text_read_line(&word, list))
        strlist_add(&discards, text_string(&word));
    strlist_sort(&discards, 0);
}

static bool is_discarded(const char *start, size_t length)
{
    static Text word;
    text_clear(&word);
    text_append_bytes(&word, start, length);
    lower_case(word.chars);
    for (size_t low = 0, high = discards.count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = strcmp(word.chars, discards.items[middle]);
        if (order == 0)
            return true;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return false;
}

int main(int argc, char **argv)
{
    static Text line;
    (void)argc;
    if (!take_options(argv + 1, "d:") || argv[1])
        usage("kwic [ -d [ <discard_list> ] ]");
    if (option('d'))
        read_discards(*option('d') != '\0' ? option('d') : "/dev/stdin2");
    while (text_read_line(&line, stdin)) {
        const char *text = text_string(&line);
        for (const char *word = text; *(word = skip_blanks(word)) != '\0';) {
            size_t length = strcspn(word, " \t");
            if (!is_discarded(word, length))
                printf("%s%c%.*s\n", word, FOLD, (int)(word - text), text);
            word += length;
        }
    }
    return 0;
}
