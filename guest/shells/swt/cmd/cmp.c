#include <tool.h>

static const char *const relations[] = {
    "<", "<=", "=<", "=", "==", "~=", "<>", "><", ">=", "=>", ">", NULL};

int main(int argc, char **argv)
{
    const char *const *known = relations;
    if (argc < 4)
        usage("cmp <str1> <rel> <str2>");
    while (*known && !equal(*known, argv[2]))
        known++;
    if (!*known)
        die(1, "bad relational operator");
    int order = strcmp(argv[1], argv[3]);
    bool named = strchr(*known, order < 0 ? '<' : order > 0 ? '>' : '=') != NULL;
    dprintf(1, "%d\n", named != (**known == '~'));
    return 0;
}
