#include <ctype.h>
#include <sys/stat.h>
#include <tool.h>
#include <unistd.h>

#define SYNOPSIS "file <pathname> { -d | -[n]e | -p twrtwr | -[n]r | -s | -u | -[n]w | -[n]z }"

static const char *path, *as_given;
static struct stat status;

/* The owner's three rights and then everybody's, each a letter or not. Truncating is writing. */
static bool has_protection(const char *rights)
{
    static const int bits[] = {0200, 0200, 0400, 02, 02, 04};
    if (!rights || strlen(rights) > 6)
        usage(SYNOPSIS);
    for (int i = 0; rights[i] != '\0'; i++) {
        if (isalpha(rights[i]) && !(status.st_mode & bits[i]))
            return false;
    }
    return true;
}

static bool holds(int letter)
{
    switch (letter) {
    case 'e':
        return true;
    case 'd':
        return false; /* no file here is of the direct-access kind */
    case 's':
        return S_ISREG(status.st_mode);
    case 'u':
        return S_ISDIR(status.st_mode);
    case 'r':
        return access(path, R_OK) == 0;
    case 'w':
        return access(path, W_OK) == 0;
    case 'z':
        return status.st_size == 0;
    }
    usage(SYNOPSIS);
}

static bool has_directory(void)
{
    char *directory = strdup(path), *slash = directory ? strrchr(directory, '/') : NULL;
    if (slash)
        slash[1] = '\0';
    return !slash || access(directory, F_OK) == 0;
}

int main(int argc, char **argv)
{
    for (int i = 1; i < argc && !path; i++) {
        if (argv[i][0] != '-' && !equal(argv[i - 1], "-p"))
            path = resolve(as_given = argv[i]);
    }
    if (!path)
        usage(SYNOPSIS);
    bool exists = stat(path, &status) == 0, all = argc > 2 || exists, named = false;
    for (char **word = argv + 1; *word; word++) {
        if (**word != '-' && !named) {
            named = true;
            continue;
        }
        lower_case(*word);
        bool negated = **word == '-' && (*word)[1] == 'n';
        if (**word != '-' || strlen(*word) != 2u + negated)
            usage(SYNOPSIS);
        int letter = (*word)[1 + negated];
        bool result = letter == 'p' ? has_protection(*++word) : holds(letter);
        all &= exists ? result != negated : letter == 'e' && negated;
    }
    dprintf(1, "%d\n", all);
    if (!exists && !has_directory())
        dprintf(2, "%s: cannot test conditions\n", as_given);
    return 0;
}
