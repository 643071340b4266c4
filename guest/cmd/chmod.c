/* chmod mode file ... */
#include <edition.h>
#include <message.h>
#include <string.h>
#include <sys/stat.h>

#define ALL_BITS 07777
#define EACH_CLASS 0111 /* multiplies three bits into the places of owner, group and others */

static mode_t creation_mask;

static _Noreturn void misused(const char *message)
{
    quit(SEVENTH ? 2 : 1, SEVENTH ? 255 : 1, "%s", message);
}

static mode_t who_bits(int letter)
{
    switch (letter) {
    case 'u':
        return S_ISUID | S_ISVTX | 0700;
    case 'g':
        return S_ISGID | 0070;
    case 'o':
        return 0007;
    case 'a':
        return ALL_BITS;
    default:
        return 0;
    }
}

static mode_t permission_bits(int letter, mode_t current)
{
    switch (letter) {
    case 'r':
        return 4 * EACH_CLASS;
    case 'w':
        return 2 * EACH_CLASS;
    case 'x':
        return EACH_CLASS;
    case 's':
        return S_ISUID | S_ISGID;
    case 't':
        return S_ISVTX;
    case 'u':
        return (current >> 6 & 7) * EACH_CLASS;
    case 'g':
        return (current >> 3 & 7) * EACH_CLASS;
    default:
        return (current & 7) * EACH_CLASS;
    }
}

/* clause: [ugoa]* ([+-=] [rwxstugo]*)+   Returns what follows it. */
static const char *apply_clause(const char *clause, mode_t *mode)
{
    mode_t who = 0;
    for (; who_bits(*clause) != 0; clause++)
        who |= who_bits(*clause);
    if (who == 0)
        who = ALL_BITS & ~creation_mask;
    do {
        int operation = *clause++;
        if (operation != '+' && operation != '-' && operation != '=')
            misused(SEVENTH ? "chmod: invalid mode" : "bad mode");
        mode_t bits = 0;
        for (int count = strspn(clause, "rwxstugo"); count > 0; count--)
            bits |= permission_bits(*clause++, *mode) & who;
        if (operation == '=')
            *mode &= ~who;
        *mode = operation == '-' ? *mode & ~bits : *mode | bits;
    } while (*clause != '\0' && *clause != ',');
    return clause;
}

static mode_t new_mode(const char *text, mode_t mode)
{
    if (*text != '\0' && text[strspn(text, "01234567")] == '\0') {
        for (mode = 0; *text != '\0'; text++)
            mode = mode << 3 | (*text - '0');
    } else {
        do
            text = apply_clause(text, &mode);
        while (*text++ == ',');
    }
    return mode & ALL_BITS;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        misused(SEVENTH ? "Usage: chmod [ugoa][+-=][rwxstugo] file ..." : "arg count");
    creation_mask = umask(0);
    new_mode(argv[1], 0); /* a bad mode is reported before any missing file */
    int failures = 0;
    for (int i = 2; i < argc; i++) {
        struct stat status;
        bool exists = stat(argv[i], &status) == 0;
        if (exists && chmod(argv[i], new_mode(argv[1], status.st_mode)) == 0)
            continue;
        if (SEVENTH)
            complain("chmod: can't %s %s", exists ? "change" : "access", argv[i]);
        else
            report_error(argv[i]);
        failures++;
    }
    return failures < 0377 ? failures : 0377;
}
