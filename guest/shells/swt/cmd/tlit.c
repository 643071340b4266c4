#include <tool.h>

static Transliteration how;

static void put(int c)
{
    if ((c = transliterate(&how, c)) != EOF)
        putc(c, stdout);
}

int main(int argc, char **argv)
{
    static Text from, to;
    if (argc < 2)
        usage("tlit <from set> [ <to set> { <string> } ]");
    bool complement = argv[1][0] == '~';
    swt_expand_set(&from, argv[1] + complement, 0);
    swt_expand_set(&to, argc > 2 ? argv[2] : "", 0);
    prepare_transliteration(&how, &from, complement, &to);
    for (int i = 3; i < argc; i++) {
        for (const char *s = argv[i]; *s != '\0'; s++)
            put(*s);
        put('\n');
    }
    for (int c; argc <= 3 && (c = getchar()) != EOF;)
        put(c);
    return 0;
}
