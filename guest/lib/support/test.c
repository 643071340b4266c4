#include <ctype.h>
#include <fdio.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <test.h>
#include <unistd.h>

#define STATUS_TROUBLE 255
#define MAX_NESTING 20

static char **words, **words_end;
static TestEdition edition;
static int nesting;
static bool in_trouble;

static bool parse_or(void);

/* Only the first complaint is made, and with no words left the parse soon ends. */
static bool trouble(const char *complaint, const char *word)
{
    if (!in_trouble) {
        write_string(2, "test: ");
        write_string(2, complaint);
        write_string(2, word);
        write_string(2, "\n");
    }
    in_trouble = true;
    words = words_end;
    return false;
}

static bool at(const char *word)
{
    return words < words_end && **words == *word && strcmp(*words, word) == 0;
}

static bool accept(const char *word)
{
    bool present = at(word);
    words += present;
    return present;
}

static const char *take(void)
{
    if (words < words_end)
        return *words++;
    trouble("argument expected", "");
    return "";
}

static bool test_status(int letter, const struct stat *status)
{
    mode_t mode = status->st_mode;
    switch (letter) {
    case 's':
        return status->st_size > 0;
    case 'f':
        return edition == TEST_PWB ? S_ISREG(mode) : !S_ISDIR(mode);
    case 'd':
        return S_ISDIR(mode);
    case 'c':
        return S_ISCHR(mode);
    case 'b':
        return S_ISBLK(mode);
    default:
        return (mode & (letter == 'u' ? S_ISUID : letter == 'g' ? S_ISGID : S_ISVTX)) != 0;
    }
}

static bool test_one(int letter, const char *word)
{
    struct stat status;
    if (letter == 'n' || letter == 'z')
        return (*word == '\0') == (letter == 'z');
    if (letter == 'r' || letter == 'w' || letter == 'x')
        return access(word, letter == 'r' ? R_OK : letter == 'w' ? W_OK : X_OK) == 0;
    return stat(word, &status) == 0 && test_status(letter, &status);
}

static bool compare_numbers(long left)
{
    /* Each is at the index whose bits are the outcomes it accepts: 1 less, 2 equal, 4 greater. */
    static const char *const operators[] = {NULL, "-lt", "-eq", "-le", "-gt", "-ne", "-ge"};
    const char *operator = take();
    long right = atol(take());
    for (int outcomes = 1; outcomes <= 6; outcomes++) {
        if (strcmp(operator, operators[outcomes]) == 0)
            return (outcomes & (left < right ? 1 : left == right ? 2 : 4)) != 0;
    }
    return trouble("unknown operator ", operator);
}

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] != '\0' && word[2] == '\0' &&
           strchr(edition == TEST_PWB ? "rwfdsnzxcbugk" : "rwfdsnz", word[1]);
}

/* primary: '(' or ')' | -t [number] | option word | [-l] word [operator word] */
static bool parse_primary(void)
{
    if (accept("(")) {
        bool value = parse_or();
        return accept(")") ? value : trouble(") expected", "");
    }
    const char *word = take();
    if (accept("="))
        return strcmp(word, take()) == 0;
    if (accept("!="))
        return strcmp(word, take()) != 0;
    if (strcmp(word, "-t") == 0)
        return isatty(words < words_end && isdigit(**words) ? atoi(take()) : 1);
    if (is_option(word))
        return test_one(word[1], take());
    if (words == words_end || at("-a") || at("-o") || at(")"))
        return *word != '\0';
    return compare_numbers(strcmp(word, "-l") == 0 ? (long)strlen(take()) : atol(word));
}

/* not: '!'* primary */
static bool parse_not(void)
{
    bool negated = false;
    while (accept("!"))
        negated = !negated;
    return parse_primary() != negated;
}

/* and: not (-a not)* */
static bool parse_and(void)
{
    bool value = parse_not();
    while (accept("-a"))
        value = parse_not() && value;
    return value;
}

/* or: and (-o and)* */
static bool parse_or(void)
{
    bool value = ++nesting > MAX_NESTING ? trouble("expression too deep", "") : parse_and();
    while (accept("-o"))
        value = parse_and() || value;
    nesting--;
    return value;
}

/* Words after a whole expression are ignored, as in the original: `test -f *.c` tries the first. */
int test_command(char **argv, TestEdition wanted)
{
    edition = wanted;
    in_trouble = false;
    for (words = words_end = argv + 1; *words_end;)
        words_end++;
    if (strcmp(argv[0], "[") == 0) {
        if (words < words_end && strcmp(words_end[-1], "]") == 0)
            words_end--;
        else
            trouble("] missing", "");
    }
    bool value = words < words_end && parse_or();
    return in_trouble ? STATUS_TROUBLE : !value;
}
