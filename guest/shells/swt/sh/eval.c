/* eval: 32-bit arithmetic. */
#include "internal.h"
#include "variables.h"
#include <ctype.h>

#define DEEPEST 32

typedef enum {
    OR,
    XOR,
    AND,
    LESS,
    AT_MOST,
    EQUAL,
    UNEQUAL,
    AT_LEAST,
    GREATER,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    POWER
} Operation;

/* Loosest first. */
enum { EITHER = 1, BOTH, COMPLEMENT, RELATION, SUM, PRODUCT, EXPONENT };

typedef struct {
    char spelling[3];
    char binding;
    Operation operation;
} Operator;

/* Each comes before any that is a prefix of it. */
static const Operator operators[] = {
    {"+", SUM, ADD},
    {"-", SUM, SUBTRACT},
    {"<=", RELATION, AT_MOST},
    {"<<", PRODUCT, SHIFT_LEFT},
    {"<>", RELATION, UNEQUAL},
    {"<", RELATION, LESS},
    {">=", RELATION, AT_LEAST},
    {">>", PRODUCT, SHIFT_RIGHT},
    {">", RELATION, GREATER},
    {"==", RELATION, EQUAL},
    {"=", RELATION, EQUAL},
    {"**", EXPONENT, POWER},
    {"*", PRODUCT, MULTIPLY},
    {"/", PRODUCT, DIVIDE},
    {"%", PRODUCT, REMAINDER},
    {"&", BOTH, AND},
    {"|", EITHER, OR},
    {"^", EITHER, XOR},
    {"~=", RELATION, UNEQUAL},
    {"~<", RELATION, AT_LEAST},
    {"~>", RELATION, AT_MOST},
    {"!=", RELATION, UNEQUAL},
    {"!<", RELATION, AT_LEAST},
    {"!>", RELATION, AT_MOST},
    {"", 0, OR},
};

static const char *whole, *cursor;
static int depth;
static bool failed, is_of_arguments;

/* After the first fault the rest is skipped, and the values mean nothing. */
static long fault(const char *message)
{
    if (!failed)
        remark("%s", message);
    failed = true;
    cursor = "";
    return 0;
}

static bool in_name(int c)
{
    return isalpha(c) || isdigit(c) || c == '_' || c == '$';
}

/* Shows the text as far as the end of the token that is out of place. */
static long bad_syntax(void)
{
    const char *end = skip_characters(cursor, 1);
    while (in_name(*cursor) && in_name(*end))
        end++;
    if (!failed)
        remark("%.*s%s", (int)(end - whole), whole, *cursor == '\0' && is_of_arguments ? " " : "");
    return fault("syntax error in expression");
}

static long power(long base, long exponent)
{
    long result = 1;
    if (exponent < 0 && base != 1 && base != -1)
        return 0;
    for (unsigned long bits = exponent; bits != 0; bits >>= 1, base *= base) {
        if (bits & 1)
            result *= base;
    }
    return result;
}

static long apply(Operation operation, long a, long b)
{
    switch (operation) {
    case OR:
        return a | b;
    case XOR:
        return a ^ b;
    case AND:
        return a & b;
    case LESS:
        return a < b;
    case AT_MOST:
        return a <= b;
    case EQUAL:
        return a == b;
    case UNEQUAL:
        return a != b;
    case AT_LEAST:
        return a >= b;
    case GREATER:
        return a > b;
    case ADD:
        return a + b;
    case SUBTRACT:
        return a - b;
    case MULTIPLY:
        return a * b;
    case DIVIDE: /* the Prime's divide gave up on zero without a word */
        return b == 0 ? 0 : a / b;
    case REMAINDER:
        return b == 0 ? a : a % b;
    case SHIFT_LEFT:
        return b < 0 || b > 31 ? 0 : a << (int)b;
    case SHIFT_RIGHT:
        return b < 0 || b > 31 ? 0 : (long)((unsigned long)a >> (int)b);
    default:
        return power(a, b);
    }
}

static long variable(void)
{
    static Text name;
    const char *start = cursor;
    while (in_name(*cursor))
        cursor++;
    text_clear(&name);
    text_append_bytes(&name, start, cursor - start);
    const char *value = value_of(name.chars), *end = value;
    long number = value ? read_number(&end, 10) : 0;
    if (value && *end == '\0')
        return number;
    text_printf(&name, value ? ": non-numeric (%s)" : ": undefined", value);
    return fault(name.chars);
}

static long expression(int loosest);

/* operand = "-" operand | number | name | "(" expression ")" */
static long operand(void)
{
    long value;
    bool negative = false;
    for (; *(cursor = skip_blanks(cursor)) == '-'; cursor++)
        negative = !negative;
    if (isdigit(*cursor)) {
        value = read_number(&cursor, 10);
    } else if (in_name(*cursor)) {
        value = variable();
    } else if (*cursor == '(') {
        cursor++;
        value = expression(EITHER);
        if (*cursor != ')')
            return fault("missing right parenthesis");
        cursor++;
    } else {
        return bad_syntax();
    }
    return negative ? -value : value;
}

static const Operator *next_operator(void)
{
    const Operator *next = operators;
    if (*(cursor = skip_blanks(cursor)) == '\0')
        return NULL;
    for (; next->binding != 0; next++) {
        if (next->spelling[0] == cursor[0] &&
            (!next->spelling[1] || next->spelling[1] == cursor[1]))
            return next;
    }
    return NULL;
}

/* expression = ( "~" expression | operand ) { operator expression }, by precedence climbing */
static long expression(int loosest)
{
    long value;
    if (++depth > DEEPEST)
        return fault("expression too deeply nested");
    cursor = skip_blanks(cursor);
    if (loosest <= COMPLEMENT && (*cursor == '~' || *cursor == '!')) {
        cursor++;
        value = ~expression(COMPLEMENT);
    } else {
        value = operand();
    }
    for (const Operator *next; (next = next_operator()) != NULL && next->binding >= loosest;) {
        cursor += next->spelling[1] ? 2 : 1;
        long right = expression(next->binding + 1);
        value = apply(next->operation, value, right);
    }
    depth--;
    return value;
}

static bool evaluate(const char *text)
{
    whole = cursor = text;
    depth = 0;
    failed = false;
    long value = expression(EITHER);
    if (*cursor != '\0')
        bad_syntax();
    if (!failed)
        print_number(value);
    return !failed;
}

void do_eval(char **arguments)
{
    const char *text = joined(arguments);
    is_of_arguments = *text != '\0';
    if (!is_of_arguments) {
        while ((text = input_line()) != NULL) {
            if (*skip_blanks(text) != '\0')
                evaluate(text);
        }
    } else if (!evaluate(text)) {
        abandon();
    }
}
