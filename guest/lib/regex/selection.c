#include <message.h>
#include <selection.h>
#include <string.h>

static FILE *open_or_die(const Selection *selection, const char *path)
{
    FILE *file = fopen(path, "r");
    if (file)
        return file;
    fflush(stdout);
    if (selection->command)
        die(STATUS_TROUBLE, "%s: can't open %s", selection->command, path);
    die(STATUS_TROUBLE, "Can't open %s", path);
}

static void read_pattern(Selection *selection, const char *path)
{
    FILE *file = open_or_die(selection, path);
    for (int c; (c = getc(file)) != EOF;)
        text_add(&selection->pattern, c);
    fclose(file);
}

void selection_read_arguments(Selection *selection, char **argv, const char *whole_letters)
{
    static const char known[] = "vclnbshef";
    bool pattern_follows = false, is_in_file = false;
    bool *const flags[] = {
        &selection->inverted,      &selection->count_only, &selection->names_only,
        &selection->line_numbers,  &selection->block_numbers, &selection->silent,
        &selection->no_names,      &pattern_follows,       &is_in_file,
    };
    for (argv++; *argv && **argv == '-' && !pattern_follows; argv++) {
        for (const char *letter = *argv + 1; *letter != '\0'; letter++) {
            if (strchr(whole_letters, *letter))
                selection->whole_lines = true;
            else if (strchr(known, *letter))
                *flags[strchr(known, *letter) - known] = true;
            else if (selection->command)
                complain("%s: unknown flag", selection->command);
            else
                die(STATUS_TROUBLE, "Unknown flag");
        }
    }
    if (!*argv)
        die(STATUS_TROUBLE, "usage: [-bchlnsv] [-e | -f] pattern [file ...]");
    if (is_in_file)
        read_pattern(selection, *argv);
    else
        text_set(&selection->pattern, *argv);
    selection->files = argv + 1;
}

static void print_name(const Selection *selection, const char *name)
{
    if (!selection->no_names)
        printf("%s:", name);
}

bool select_lines(const Selection *selection, LineTest *matches, FILE *file, const char *name)
{
    static Text line;
    long number = 0, offset = -1, selected = 0;
    while (text_read_line(&line, file)) {
        number++;
        offset += line.length + 1;
        if (matches(&line) == selection->inverted)
            continue;
        selected++;
        if (selection->count_only)
            continue;
        if (selection->silent || selection->names_only)
            break;
        print_name(selection, name);
        if (selection->block_numbers)
            printf("%ld:", offset / BUFSIZ);
        if (selection->line_numbers)
            printf("%ld:", number);
        text_write_line(&line, stdout);
    }
    if (selection->count_only) {
        print_name(selection, name);
        printf("%ld\n", selected);
    } else if (selection->names_only && !selection->silent && selected != 0) {
        puts(name);
    }
    return selected != 0;
}

int selection_print(Selection *selection, LineTest *matches)
{
    char **path = selection->files;
    selection->no_names |= !path[0] || !path[1];
    bool found = !*path && select_lines(selection, matches, stdin, "(standard input)");
    for (; *path; path++) {
        FILE *file = open_or_die(selection, *path);
        found |= select_lines(selection, matches, file, *path);
        fclose(file);
    }
    return !found;
}
