/* expr expression
 * Every value is a string. The run is short, so none is freed. */
#include <alloc.h>
#include <ctype.h>
#include <message.h>
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#define STATUS_INVALID 2
#define MAX_NESTING 100

typedef const char *Value;

/* How tightly operators bind, loosest first. */
enum { NOT_AN_OPERATOR, OR, AND, COMPARISON, SUM, PRODUCT, MATCH };

static char **words;

static Value parse_expression(int loosest);

static Value from_number(long number)
{
    Text text = {0};
    text_printf(&text, "%ld", number);
    return text.chars;
}

static Value from_bytes(const char *start, size_t count)
{
    Text text = {0};
    text_append_bytes(&text, start, count);
    return text.chars;
}

static bool is_number(Value value)
{
    if (*value == '-')
        value++;
    const char *end = value;
    while (isdigit(*end))
        end++;
    return end != value && *end == '\0';
}

static long to_number(Value value)
{
    if (!is_number(value))
        die(STATUS_INVALID, "non-numeric argument");
    return atol(value);
}

static bool is_true(Value value)
{
    return *value != '\0' && strcmp(value, "0") != 0;
}

static Value compare(Value left, const char *operator, Value right)
{
    int order = strcmp(left, right);
    if (is_number(left) && is_number(right)) {
        long a = atol(left), b = atol(right);
        order = a < b ? -1 : a > b;
    }
    if (*operator == '!')
        return order != 0 ? "1" : "0";
    return strchr(operator, order < 0 ? '<' : order > 0 ? '>' : '=') ? "1" : "0";
}

static long calculate(long left, int operator, long right)
{
    if (operator == '+')
        return left + right;
    if (operator == '-')
        return left - right;
    if (operator == '*')
        return left * right;
    if (right == 0)
        die(STATUS_INVALID, "division by zero");
    return operator == '/' ? left / right : left % right;
}

static Value match(Value subject, Value pattern)
{
    static Regex regex;
    RegexMatch found;
    if (!regex_compile(&regex, pattern, 0, 0))
        die(STATUS_INVALID, "RE error");
    if (!regex_match_at(&regex, subject, subject, subject + strlen(subject), &found))
        return regex.groups > 0 ? "" : "0";
    if (regex.groups > 0)
        return from_bytes(found.start[1], found.end[1] - found.start[1]);
    return from_number(found.end[0] - subject);
}

static Value substring(Value subject, long first, long count)
{
    long left = (long)strlen(subject) - (first - 1);
    if (first < 1 || left <= 0 || count <= 0)
        return "";
    return from_bytes(subject + (size_t)(first - 1), count < left ? count : left);
}

static Value position(Value subject, Value characters)
{
    size_t before = strcspn(subject, characters);
    return from_number(subject[before] != '\0' ? before + 1 : 0);
}

static int level_of(const char *word)
{
    static const char operators[] = "|&<>=+-*/%:";
    static const char levels[] = {OR,  AND,     COMPARISON, COMPARISON, COMPARISON, SUM,
                                  SUM, PRODUCT, PRODUCT,    PRODUCT,    MATCH};
    if (!word || word[0] == '\0')
        return NOT_AN_OPERATOR;
    if (strcmp(word + 1, "=") == 0 && strchr("<>=!", word[0]))
        return COMPARISON;
    const char *place = word[1] == '\0' ? strchr(operators, word[0]) : NULL;
    return place ? levels[place - operators] : NOT_AN_OPERATOR;
}

static Value apply(Value left, const char *operator, Value right)
{
    switch (level_of(operator)) {
    case OR:
        return is_true(left) ? left : right;
    case AND:
        return is_true(left) && is_true(right) ? left : "0";
    case COMPARISON:
        return compare(left, operator, right);
    case MATCH:
        return match(left, right);
    default:
        return from_number(calculate(to_number(left), *operator, to_number(right)));
    }
}

static _Noreturn void syntax_error(void)
{
    die(STATUS_INVALID, "syntax error");
}

static bool accept(const char *word)
{
    bool present = *words && strcmp(*words, word) == 0;
    words += present;
    return present;
}

static Value parse_argument(void)
{
    return parse_expression(MATCH + 1);
}

/* primary: '(' expression ')' | length A | match A B | index A B | substr A B C | word */
static Value parse_primary(void)
{
    if (accept("(")) {
        Value value = parse_expression(OR);
        if (!accept(")"))
            syntax_error();
        return value;
    }
    if (accept("length"))
        return from_number(strlen(parse_argument()));
    if (accept("match")) {
        Value subject = parse_argument();
        return match(subject, parse_argument());
    }
    if (accept("index")) {
        Value subject = parse_argument();
        return position(subject, parse_argument());
    }
    if (accept("substr")) {
        Value subject = parse_argument();
        long first = to_number(parse_argument());
        return substring(subject, first, to_number(parse_argument()));
    }
    if (!*words)
        syntax_error();
    return *words++;
}

/* expression: primary (operator expression)*, with operators no looser than `loosest` */
static Value parse_expression(int loosest)
{
    static int depth;
    if (++depth > MAX_NESTING)
        die(STATUS_INVALID, "expression too deep");
    Value value = parse_primary();
    for (int level; (level = level_of(*words)) >= loosest;) {
        const char *operator = *words++;
        value = apply(value, operator, parse_expression(level + 1));
    }
    depth--;
    return value;
}

int main(int argc, char **argv)
{
    (void)argc;
    words = argv + 1;
    Value value = parse_expression(OR);
    if (*words)
        syntax_error();
    if (dprintf(1, "%s\n", value) < 0)
        die(STATUS_INVALID, "expr: write error");
    return !is_true(value);
}
