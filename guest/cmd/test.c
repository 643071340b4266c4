/* test expression */
#include <ctype.h>
#include <message.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define STATUS_TROUBLE 255
#define MAX_NESTING 100

static char **words;

static bool parse_or(void);

static bool accept(const char *word)
{
    bool present = *words && strcmp(*words, word) == 0;
    words += present;
    return present;
}

static const char *take(void)
{
    if (!*words)
        die(STATUS_TROUBLE, "test: argument expected");
    return *words++;
}

static bool test_one(int letter, const char *word)
{
    struct stat status;
    if (letter == 'n' || letter == 'z')
        return (*word == '\0') == (letter == 'z');
    if (letter == 'r' || letter == 'w')
        return access(word, letter == 'r' ? R_OK : W_OK) == 0;
    if (stat(word, &status) < 0)
        return false;
    return letter == 's' ? status.st_size > 0 : S_ISDIR(status.st_mode) == (letter == 'd');
}

static bool compare_numbers(long left)
{
    /* Each is at the index whose bits are the outcomes it accepts: 1 less, 2 equal, 4 greater. */
    static const char *const operators[] = {NULL, "-lt", "-eq", "-le", "-gt", "-ne", "-ge"};
    for (int outcomes = 1; outcomes <= 6; outcomes++) {
        if (accept(operators[outcomes])) {
            long right = atol(take());
            return (outcomes & (left < right ? 1 : left == right ? 2 : 4)) != 0;
        }
    }
    die(STATUS_TROUBLE, "test: unknown operator %s", *words);
}

static bool at_end_of_primary(void)
{
    return !*words || !strcmp(*words, "-a") || !strcmp(*words, "-o") || !strcmp(*words, ")");
}

/* primary: '!' primary | '(' or ')' | -t [number] | option word | word [operator word] */
static bool parse_primary(void)
{
    if (accept("!"))
        return !parse_primary();
    if (accept("(")) {
        bool value = parse_or();
        if (!accept(")"))
            die(STATUS_TROUBLE, "test: ) expected");
        return value;
    }
    const char *word = take();
    if (accept("="))
        return strcmp(word, take()) == 0;
    if (accept("!="))
        return strcmp(word, take()) != 0;
    if (strcmp(word, "-t") == 0)
        return isatty(*words && isdigit(**words) ? atoi(take()) : 1);
    if (strlen(word) == 2 && word[0] == '-' && strchr("rwfdsnz", word[1]))
        return test_one(word[1], take());
    return at_end_of_primary() ? *word != '\0' : compare_numbers(atol(word));
}

/* and: primary (-a primary)* */
static bool parse_and(void)
{
    bool value = parse_primary();
    while (accept("-a"))
        value = parse_primary() && value;
    return value;
}

/* or: and (-o and)* */
static bool parse_or(void)
{
    static int depth;
    if (++depth > MAX_NESTING)
        die(STATUS_TROUBLE, "test: expression too deep");
    bool value = parse_and();
    while (accept("-o"))
        value = parse_and() || value;
    depth--;
    return value;
}

int main(int argc, char **argv)
{
    words = argv + 1;
    bool value = argc > 1 && parse_or();
    if (*words)
        die(STATUS_TROUBLE, "test: unknown operator %s", *words);
    return !value;
}
