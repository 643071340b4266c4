/* sort [-cmubdfinr] [-tC] [+position [-position]] ... [-o file] [-T directory] [file ...] */
#include "sort.h"
#include <ctype.h>
#include <edition.h>
#include <message.h>
#include <string.h>
#include <strlist.h>

static bool check_only, merge_only;
static const char *output_name;
static StringList input_names;

static FILE *open_input(const char *name)
{
    FILE *input = strcmp(name, "-") == 0 ? stdin : fopen(name, "r");
    if (!input)
        die(1, SEVENTH ? "sort: can't open %s" : "Can't open %s", name);
    return input;
}

/* Called once the inputs have been read, as it may be one of them. */
static FILE *open_output(void)
{
    FILE *output = output_name ? fopen(output_name, "w") : stdout;
    if (!output)
        die(1, SEVENTH ? "sort: can't create %s" : "Can't create output", output_name);
    return output;
}

static void check(void)
{
    static Text previous, line;
    if (input_names.count > 1)
        die(1, "sort: can check only 1 file");
    FILE *input = open_input(input_names.items[0]);
    for (; read_whole_line(&line, input); text_swap(&previous, &line)) {
        int order = previous.chars ? compare_lines(previous.chars, line.chars) : -1;
        if (order > 0 || (order == 0 && unique)) {
            text_truncate(&line, line.length - 1);
            die(1, "sort: %s:%s", order > 0 ? "disorder" : "nonunique", line.chars);
        }
    }
}

static void merge(void)
{
    for (size_t i = 0; i < input_names.count; i++)
        add_run(open_input(input_names.items[i]));
    if (output_name)
        collapse_runs();
    merge_runs(open_output());
}

static void sort(void)
{
    for (size_t i = 0; i < input_names.count; i++) {
        FILE *input = open_input(input_names.items[i]);
        add_to_batches(input);
        if (input != stdin)
            fclose(input);
    }
    write_batches(open_output());
}

static bool read_letters(const char *letter)
{
    for (; *letter != '\0'; letter++) {
        if (*letter == 'c')
            check_only = true;
        else if (*letter == 'm')
            merge_only = true;
        else if (*letter == 'u')
            unique = true;
        else if (*letter == 't' && letter[1] != '\0')
            field_separator = *++letter;
        else if (!set_option(*letter))
            return false;
    }
    return true;
}

static bool read_option(const char *word)
{
    if (word[0] == '+')
        return start_key(word + 1);
    return isdigit(word[1]) || word[1] == '.' ? end_key(word + 1) : read_letters(word + 1);
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (strcmp(word, "-o") == 0 && i + 1 < argc)
            output_name = argv[++i];
        else if (strcmp(word, "-T") == 0 && i + 1 < argc)
            temporary_directory = argv[++i];
        else if (word[0] != '+' && (word[0] != '-' || word[1] == '\0'))
            strlist_add(&input_names, word);
        else if (!read_option(word))
            die(1, "sort: bad option %s", word);
    }
    if (input_names.count == 0)
        strlist_add(&input_names, "-");
    finish_keys();
    if (check_only)
        check();
    else if (merge_only)
        merge();
    else
        sort();
    return 0;
}
