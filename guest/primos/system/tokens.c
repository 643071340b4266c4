#include "tokens.h"

#include <ctype.h>
#include <string.h>

#include "../terminal/keyboard.h"
#include "../terminal/screen.h"
#include "programs.h"

static char command_line[PATH_SIZE];
static const char *rest = command_line;

void set_command_line(const char *line)
{
    strlcpy(command_line, line, sizeof command_line);
    rest = command_line;
}

static bool take_word(char *word, bool keeps_case)
{
    bool is_quoted = false;

    rest += strspn(rest, " ");
    if (!*rest || strncmp(rest, "/*", 2) == 0) {
        *word = '\0';
        return false;
    }
    for (; *rest && (is_quoted || (*rest != ' ' && *rest != ',')); rest++) {
        if (*rest != '\'')
            *word++ = is_quoted || keeps_case ? *rest : toupper(*rest);
        else if (is_quoted && rest[1] == '\'')
            *word++ = *rest++;
        else
            is_quoted = !is_quoted;
    }
    *word = '\0';
    rest += strspn(rest, " ");
    rest += *rest == ',';
    return true;
}

bool next_word(char *word)
{
    return take_word(word, false);
}

static bool read_number(const char *word, int base, int *value)
{
    const char *digit = word + (*word == '-');

    *value = 0;
    if (!*digit || digit[strspn(digit, base == 8 ? "01234567" : "0123456789")])
        return false;
    while (*digit)
        *value = *value * base + *digit++ - '0';
    if (*word == '-')
        *value = -*value;
    return true;
}

int read_token(const Argument *a)
{
    enum { KEY, INFORMATION, BUFFER, WORDS };
    enum { IN_CAPITALS = 1, AS_TYPED, REWIND, WHOLE_REST, ERASE };
    enum { ORDINARY = 1, EMPTY = 5, END_OF_LINE = 6 };
    enum { IS_OCTAL = 040000, HAS_HYPHEN = 020000 };
    struct {
        unsigned type, length, flags;
        int decimal, octal, unused[3];
    } token = {END_OF_LINE, 0, 0, 0, 0, {0}};
    char word[PATH_SIZE];
    int key = get(a[KEY]);

    if (key == REWIND || key == ERASE) {
        rest = key == ERASE ? strcpy(command_line, "") : command_line;
        return 0;
    }
    if (key == WHOLE_REST) {
        rest += strspn(rest, " ");
        rest += strlen(strcpy(word, rest));
    }
    if (key == WHOLE_REST ? *word : take_word(word, key == AS_TYPED))
        token.type = *word ? ORDINARY : EMPTY;
    token.length = strlen(word);
    token.flags = (read_number(word, 10, &token.decimal) ? 0100000u : 0) |
                  (read_number(word, 8, &token.octal) ? IS_OCTAL : 0) | (*word == '-' ? HAS_HYPHEN : 0);
    put_text(a[BUFFER].at, word, get(a[WORDS]));
    far_write(a[INFORMATION].at, &token, sizeof token);
    return 0;
}

int read_new_command_line(const Argument *a)
{
    (void)a;
    if (!read_command_line(command_line, sizeof command_line)) {
        say("primos: the input has ended\n");
        end_command(true);
    }
    rest = command_line;
    return 0;
}

void put_parsed_command_line(far_t to)
{
    enum { NAMES = 3, NAME_WORDS = 3, NUMBERS = 9 };
    char word[PATH_SIZE];
    int names = 0, count = 0, numbers[NUMBERS] = {0};

    put_text(to, "", NAMES * NAME_WORDS);
    for (rest = command_line; next_word(word);) {
        int value;
        if (!read_number(word, 8, &value) && *word) {
            if (names < NAMES)
                put_text(to + names++ * NAME_WORDS, word, NAME_WORDS);
        } else if (count < NUMBERS) {
            numbers[count++] = value;
        }
    }
    far_write(to + NAMES * NAME_WORDS, numbers, NUMBERS);
    rest = command_line;
    next_word(word);
}
