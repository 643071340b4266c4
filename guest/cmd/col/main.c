/* col [-bfx] */
#include "col.h"
#include <edition.h>
#include <message.h>
#include <string.h>

int main(int argc, char **argv)
{
    static Text options;
    for (int i = 1; i < argc && SEVENTH; i++) {
        if (argv[i][0] != '-')
            die(2, "col: bad option %s", argv[i]);
        const char *unknown = argv[i] + 1 + strspn(argv[i] + 1, "bfx");
        if (*unknown != '\0')
            die(2, "col: bad option letter %c", *unknown);
        text_append(&options, argv[i]);
    }
    if (SEVENTH)
        filter_by_columns(text_string(&options));
    else
        filter_by_overlay();
    return 0;
}
