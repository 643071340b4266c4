/* Guesses at what a text is, from the same signs as the originals use. */
#include "file.h"
#include <ctype.h>
#include <edition.h>
#include <string.h>

#define SPACE " \t\n"
/* A function's heading is not spread over more lines than this. */
#define MOST_HEADING_LINES 7
#define LEAST_ENGLISH_BYTES 50

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text != '\0');
}

/* Whether the next word is in a list, where each is followed by a blank. */
static bool starts_with_one_of(const char *text, const char *words)
{
    text += strspn(text, SPACE);
    size_t length = strcspn(text, SPACE "{/");
    for (; *words != '\0' && text[length] != '\0'; words = strchr(words, ' ') + 1) {
        if (strncmp(words, text, length) == 0 && words[length] == ' ')
            return true;
    }
    return false;
}

static const char *skip_comments_and_directives(const char *text)
{
    for (;;) {
        text += strspn(text, SPACE);
        if (*text == '#') {
            text = next_line(text);
        } else if (strncmp(text, "/*", 2) == 0) {
            const char *end = strstr(text + 2, "*/");
            text = end ? end + 2 : "";
        } else {
            return text;
        }
    }
}

/* C starts with a declaration, or with a function: "(", ")" and "{" within a few lines. */
static bool is_c(const char *text)
{
    const char *awaited = "(){";
    bool starts_statement = true;
    int lines = 0;
    for (text = skip_comments_and_directives(text); *text != '\0'; text++) {
        if (starts_statement && starts_with_one_of(text, "int char float double struct extern "))
            return text[strcspn(text, ";{")] != '\0';
        if (*awaited == '(' && *text & 0200)
            return false;
        starts_statement = *awaited == '(' && *text == ';';
        lines = starts_statement ? 0 : lines + (*text == '\n');
        awaited += *text == *awaited;
        if (*awaited == '\0' || lines > MOST_HEADING_LINES)
            break;
    }
    return *awaited == '\0';
}

static bool is_fortran(const char *text)
{
    while (*text == 'c' || *text == '#')
        text = next_line(text);
    return starts_with_one_of(text, "function subroutine common dimension block integer real data double ");
}

/* Both assembler and roff have lines that start with a dot. A statement may also follow a label. */
static Language judge_statements(const char *start)
{
    for (const char *text = start; *(text += strspn(text, SPACE)) != '\0';) {
        if (*text == '.' && starts_with_one_of(text + 1, "globl byte even text data bss comm "))
            return ASSEMBLER;
        if (*text == '.' && text > start && text[-1] == '\n' && (!SEVENTH || isalpha(text[1])))
            return ROFF;
        if (starts_with_one_of(text, "sys mov tst clr jmp "))
            return ASSEMBLER;
        text += strcspn(text, *text == '/' ? "\n" : ":\n");
        text += *text == ':';
    }
    return NO_LANGUAGE;
}

Language guess_language(const char *text)
{
    return is_c(text) ? C_SOURCE : is_fortran(text) ? FORTRAN : judge_statements(text);
}

static int occurrences(const char *text, const char *letters)
{
    int count = 0;
    for (; *text != '\0'; text++)
        count += strchr(letters, tolower(*text)) != NULL;
    return count;
}

/* Prose has a space after its punctuation, few symbols, and the usual mix of letters. */
bool reads_as_english(const char *text)
{
    static const char punctuation[] = ".,)%;:?";
    int length = strlen(text), crowded = 0, letter_e = occurrences(text, "e");
    for (const char *at = text; *at != '\0'; at++)
        crowded += strchr(punctuation, at[0]) && !strchr(" \n", at[1]);
    return length >= LEAST_ENGLISH_BYTES && 5 * crowded <= occurrences(text, punctuation) &&
           2 * occurrences(text, ";") <= letter_e && occurrences(text, "<>/") <= letter_e &&
           5 * occurrences(text, "aeiou") >= length - occurrences(text, " ") &&
           occurrences(text, "etaion") >= 10 * occurrences(text, "vjkqxz");
}
