#include <ctype.h>
#include <tool.h>

#define SYNOPSIS "iota [<lower_limit>] <upper_limit> [-f <format>]"

typedef struct {
    int width, radix, fill;
} Field;

static void repeat(int c, int count)
{
    while (count-- > 0)
        putchar(c);
}

/* A negative radix means unsigned; a negative width, filled on the right. */
static void print_integer(long n, const Field *field)
{
    char digits[34], *first = digits + sizeof digits;
    int radix = field->radix < 0 ? -field->radix : field->radix;
    unsigned long rest = n >= 0 ? n : field->radix > 0 ? -n : n >= -32768L ? n & 0177777L : n;
    if (radix < 2 || radix > 16)
        radix = 10;
    *--first = '\0';
    do
        *--first = "0123456789ABCDEF"[(int)(rest % radix)];
    while ((rest /= radix) != 0);
    if (n < 0 && field->radix > 0)
        *--first = '-';
    int length = strlen(first);
    repeat(field->fill, field->width - length);
    fputs(first, stdout);
    repeat(field->fill, -field->width - length);
}

static int read_part(const char **format, int otherwise)
{
    bool negative = **format == '-';
    int value = 0;
    if (!isdigit((*format)[negative]))
        return otherwise;
    for (*format += negative; isdigit(**format); ++*format)
        value = value % 1000 * 10 + **format - '0';
    return negative ? -value : value;
}

/* *[width][,[radix][,fill]]letter */
static const char *print_field(const char *format, long n)
{
    Field field = {0, 10, ' '};
    field.width = read_part(&format, 0);
    if (*format == ',') {
        format++;
        field.radix = read_part(&format, 10);
    }
    if (*format == ',' && format[1] != '\0') {
        field.fill = format[1];
        format += 2;
    }
    int letter = tolower(*format);
    if (letter == '\0')
        return format;
    if (letter == 'i' || letter == 'l' || letter == 'j')
        print_integer(n, &field);
    else if (letter != 'g') /* which chooses an argument, and there is only one */
        repeat(letter == 'n'   ? '\n'
               : letter == 'x' ? field.fill
               : letter == 'c' ? (int)n
                               : *format,
               field.width > 0 ? field.width : 1);
    return format + 1;
}

static void print_formatted(const char *format, long n)
{
    while (*format != '\0') {
        if (*format == '*')
            format = print_field(format + 1, n);
        else
            putchar(*format++);
    }
    putchar('\n');
}

int main(int argc, char **argv)
{
    const char *format = NULL;
    long first = 1, last = 1;
    int limits = 0;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (word[0] == '-' && tolower(word[1]) == 'f' && i + 1 < argc) {
            format = argv[++i];
        } else if (is_integer(word) && limits++ < 2) {
            first = last;
            last = read_number(&word, 10);
        } else {
            usage(SYNOPSIS);
        }
    }
    if (limits == 0)
        usage(SYNOPSIS);
    for (long n = first;; n += first < last ? 1 : -1) {
        if (format)
            print_formatted(format, n);
        else
            printf("%ld\n", n);
        if (n == last)
            return 0;
    }
}
