#include <tool.h>

#define SYNOPSIS "template [-a | -r] [-l{usv}] { <string> }"
#define OWN_FILE "=home=/.template"

static void list(const char *label, const char *const *table)
{
    if (option('v'))
        printf("%s templates:\n", label);
    for (; table && *table; table += 2)
        printf("%-16s %s\n", table[0], table[1]);
}

static char **find_name(char **table, const char *name, int stride)
{
    for (; table && *table; table += stride) {
        if (equal(*table, name))
            return table;
    }
    return NULL;
}

static void check_additions(char **words)
{
    for (char **pair = words; *pair; pair += 2) {
        const char *fault = !pair[1]                             ? "missing definition"
                            : strchr(*pair, '=')                 ? "may not contain '='"
                            : find_name(words, *pair, 2) != pair ? "duplicate name"
                                                                 : NULL;
        if (fault)
            die(1, "%s: %s\nfile not altered", *pair, fault);
    }
}

/* Lines that define other names, and comments, are kept as they are. */
static void read_others(Text *kept, char **words, int stride)
{
    static Text line, name;
    FILE *file = open_input(OWN_FILE);
    while (file && text_read_line(&line, file)) {
        text_set(&name, skip_blanks(text_string(&line)));
        text_truncate(&name, strcspn(name.chars, " \t"));
        if (!find_name(words, name.chars, stride))
            text_printf(kept, "%s\n", line.chars);
    }
}

static void edit(char **words)
{
    static Text contents;
    if (option('a'))
        check_additions(words);
    read_others(&contents, words, option('a') ? 2 : 1);
    for (; *words; words++) {
        if (option('a')) {
            text_printf(&contents, "%s %s\n", words[0], words[1]);
            words++;
        } else if (!find_name(user_templates()->items, *words, 2)) {
            complain("%s: not in template file", *words);
        }
    }
    FILE *file = open_output(OWN_FILE);
    if (!file || fputs(text_string(&contents), file) == EOF || fclose(file) == EOF)
        die(1, "can't open user template file");
    forget_templates();
}

int main(int argc, char **argv)
{
    static Text expanded;
    (void)argc;
    if (!take_options(++argv, "arlusv") || (option('a') && option('r')))
        usage(SYNOPSIS);
    if (option('a') || option('r')) {
        edit(argv);
    } else {
        for (; *argv; argv++) {
            if (expand_templates(&expanded, *argv))
                puts(expanded.chars);
            else
                complain("%s: can't expand", *argv);
        }
    }
    if (option('l') && option('s'))
        list("System", system_templates);
    if (option('l') && (option('u') || !option('s')))
        list("User", (const char *const *)user_templates()->items);
    return 0;
}
