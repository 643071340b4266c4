#include <ctype.h>
#include <words.h>

#define LARGEST_INT 32767
#define continues_character(c) (((c)&0300) == 0200)

const char *skip_blanks(const char *s)
{
    while (is_blank(*s))
        s++;
    return s;
}

void lower_case(char *s)
{
    for (; *s != '\0'; s++)
        *s = tolower(*s);
}

static long read_digits(const char **source, int radix)
{
    long value = 0;
    for (const char *s = *source;; s++) {
        int digit = isdigit(*s) ? *s - '0' : isalpha(*s) ? (*s | 040) - 'a' + 10 : radix;
        if (digit >= radix) {
            *source = s;
            return value;
        }
        value = value == 0 ? digit : value * radix + digit;
    }
}

long read_number(const char **source, int radix)
{
    const char *s = skip_blanks(*source);
    bool negative = *s == '-';
    if ((negative || *s == '+') && isalnum(s[1]))
        s++;
    const char *digits = s;
    long value = read_digits(&s, radix);
    if ((*s | 040) == 'r') {
        long base = read_digits(&digits, 10);
        if (base >= 2 && base <= 16) {
            s++;
            value = read_digits(&s, (int)base);
        }
    }
    *source = s;
    return negative ? -value : value;
}

int to_int(const char *word)
{
    long value = read_number(&word, 10);
    return value > LARGEST_INT ? LARGEST_INT : value < -LARGEST_INT ? -LARGEST_INT : (int)value;
}

bool is_integer(const char *word)
{
    if (!isdigit(word[*word == '-']))
        return false;
    read_number(&word, 10);
    return *word == '\0';
}

int count_characters(const char *s)
{
    int count = 0;
    for (; *s != '\0'; s = skip_characters(s, 1))
        count++;
    return count;
}

const char *skip_characters(const char *s, int count)
{
    for (; count > 0 && *s != '\0'; count--) {
        if ((*s++ & 0300) == 0300) {
            while (continues_character(*s))
                s++;
        }
    }
    return s;
}
