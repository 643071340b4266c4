#include <ctype.h>
#include <words.h>

static const char *values[26];

const char *option(int letter)
{
    return values[letter - 'a'];
}

int option_number(int letter, int otherwise)
{
    const char *value = option(letter);
    return value && *value != '\0' ? to_int(value) : otherwise;
}

static int kind_of(int letter, const char *letters)
{
    const char *entry = isalpha(letter) ? strchr(letters, tolower(letter)) : NULL;
    return !entry ? 0 : entry[1] == '\0' || isalpha(entry[1]) ? ' ' : entry[1];
}

/* Returns how many words it used, or 0 if the first is bad. */
static int take_word(char **words, const char *letters)
{
    int used = 1;
    for (const char *s = words[0] + 1; *s != '\0';) {
        int kind = kind_of(*s, letters);
        if (kind == 0 || kind == '!')
            return 0;
        const char **value = &values[tolower(*s++) - 'a'], *next = words[used];
        *value = "";
        if (kind == ' ')
            continue;
        if (kind == ':' ? *s != '\0' : isdigit(*s)) {
            *value = s;
            s += kind == ':' ? strlen(s) : strspn(s, "0123456789");
        } else if (*s == '\0' && kind != '+' && next &&
                   (kind == ':' ? *next != '-' : is_integer(next))) {
            *value = words[used++];
        } else if (kind == '=') {
            return 0;
        }
    }
    return used;
}

bool take_options(char **words, const char *letters)
{
    char **kept = words;
    memset(values, 0, sizeof values);
    while (*words) {
        const char *word = *words;
        if (word[0] == '-' && isalpha(word[1]) && kind_of(word[1], letters) != '!') {
            int used = take_word(words, letters);
            if (used == 0)
                return false;
            words += used;
        } else {
            *kept++ = *words++;
        }
    }
    *kept = NULL;
    return true;
}
