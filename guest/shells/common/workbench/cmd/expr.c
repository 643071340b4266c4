/* expr word ..., as of June 1976: 16-bit arithmetic, and PL/I's substr, length and index. */
#include <alloc.h>
#include <ctype.h>
#include <fdio.h>
#include <message.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each level's operators, loosest first. */
static const char *const levels[] = {"|", "&", "+-", "*/%"};
#define LEVELS ((int)(sizeof levels / sizeof *levels))

/* A number is spelt out only if it must be. */
typedef struct {
    const char *text;
    int number;
} Value;

static char **next;

static void expression(int level, Value *value);

static _Noreturn void give_up(const char *message)
{
    complain("%s", message);
    write_string(1, "\n");
    exit(1);
}

static _Noreturn void syntax_error(void)
{
    write_string(1, "\nsyntax error\n");
    exit(1);
}

static bool accept(const char *word)
{
    if (!*next || **next != *word || strcmp(*next, word) != 0)
        return false;
    next++;
    return true;
}

static int number_of(const Value *value)
{
    if (!value->text)
        return value->number;
    for (const char *digit = value->text + (*value->text == '-'); *digit != '\0'; digit++) {
        if (!isdigit(*digit))
            give_up("non-numeric argument");
    }
    return atoi(value->text);
}

static const char *text_of(const Value *value)
{
    if (value->text)
        return value->text;
    char digits[sizeof "-32768"];
    snprintf(digits, sizeof digits, "%d", value->number);
    return xstrdup(digits);
}

static void set_number(Value *value, int number)
{
    value->text = NULL;
    value->number = number;
}

static const char *text_operand(int level)
{
    Value value;
    expression(level, &value);
    return text_of(&value);
}

static int number_operand(int level)
{
    Value value;
    expression(level, &value);
    return number_of(&value);
}

/* Positions count from 1. Whatever lies outside the text is left out, and a count below 0 takes all. */
static const char *substring(void)
{
    const char *text = text_operand(0);
    int from = number_operand(0), count = number_operand(LEVELS);
    for (; from > 1 && *text != '\0'; from--)
        text++;
    char *part = xstrdup(from < 1 || count == 0 ? "" : text);
    if (count > 0 && (size_t)count < strlen(part))
        part[count] = '\0';
    return part;
}

/* primary = "(" expression ")" | "substr" expression expression primary | "length" primary
 *         | "index" expression primary | word */
static void primary(Value *value)
{
    if (accept("(")) {
        expression(0, value);
        if (!accept(")"))
            syntax_error();
    } else if (accept("substr")) {
        value->text = substring();
    } else if (accept("length")) {
        set_number(value, strlen(text_operand(LEVELS)));
    } else if (accept("index")) {
        const char *text = text_operand(0);
        size_t before = strcspn(text, text_operand(LEVELS));
        set_number(value, text[before] != '\0' ? before + 1 : 0);
    } else if (*next && (strlen(*next) != 1 || !strchr("|&+-*/%)", **next))) {
        value->text = *next++;
    } else {
        syntax_error();
    }
}

static int apply(int operator, int left, int right)
{
    if (right == 0 && (operator == '/' || operator == '%'))
        give_up("division by zero");
    switch (operator) {
    case '|':
        return left | right;
    case '&':
        return left & right;
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    case '/':
        return right == -1 ? -left : left / right;
    default:
        return right == -1 ? 0 : left % right;
    }
}

static void expression(int level, Value *value)
{
    if (level == LEVELS) {
        primary(value);
        return;
    }
    expression(level + 1, value);
    while (*next && **next != '\0' && (*next)[1] == '\0' && strchr(levels[level], **next)) {
        int operator = **next++;
        Value right;
        expression(level + 1, &right);
        int left = number_of(value);
        set_number(value, apply(operator, left, number_of(&right)));
    }
}

int main(int argc, char **argv)
{
    Value value;
    next = argv + (argc > 0);
    expression(0, &value);
    if (*next)
        syntax_error();
    if (value.text)
        return dprintf(1, "%s\n", value.text) < 0;
    return dprintf(1, "%d\n", value.number) < 0;
}
