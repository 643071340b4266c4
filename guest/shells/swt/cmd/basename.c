#include <path.h>
#include <tool.h>

static void print_part(const char *path)
{
    const char *name = path_base(path), *end = name + strlen(name), *dot = strrchr(name, '.');
    const char *start = option('d') || option('f') ? path : name;
    if (option('d'))
        end = name - (name != path);
    else if (option('s'))
        start = dot ? dot + 1 : end;
    else if (dot && !option('g'))
        end = dot;
    printf("%.*s\n", (int)(end - start), start);
}

int main(int argc, char **argv)
{
    static Text line;
    int chosen = 0;
    bool sound = take_options(++argv, "bdfgsn!");
    (void)argc;
    for (const char *letter = "bdfgs"; *letter != '\0'; letter++)
        chosen += option(*letter) != NULL;
    if (!sound || chosen > 1)
        usage("basename -(b|f|s|d|g) { <pathname> }");
    while (!*argv && text_read_line(&line, stdin))
        print_part(text_string(&line));
    for (; *argv; argv++)
        print_part(*argv);
    return 0;
}
