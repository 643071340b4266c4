/* From a pattern to its network. Each part of the pattern gives a piece with one way in and one
 * way out, and the operators join pieces with forks. */
#include "egrep.h"
#include <alloc.h>
#include <ctype.h>
#include <edition.h>
#include <message.h>
#include <selection.h>
#include <stack.h>
#include <string.h>

#define NOWHERE (-1)

/* The `next` of its last step is still to be filled in. */
typedef struct {
    int first, last;
} Piece;

static Network *network;
static const char *rest;

static Piece choice(void);

static _Noreturn void syntax_error(void)
{
    die(STATUS_TROUBLE, "egrep: syntax error");
}

static int add_step(StepKind kind, int other)
{
    network->steps = xresize(network->steps, network->count + 1, sizeof(Step));
    Step step = {kind, NOWHERE, other, NULL};
    network->steps[network->count] = step;
    return network->count++;
}

static Piece piece_of(int first, int last)
{
    Piece piece = {first, last};
    return piece;
}

static void connect(int from, int to)
{
    network->steps[from].next = to;
}

static int next_byte(void)
{
    if (*rest == '\0')
        syntax_error();
    return *rest++ & 0377;
}

static int add_set(unsigned char *set, bool is_inverted)
{
    if (is_inverted) {
        SET_BIT(set, '\n');
        for (int i = 0; i < BYTE_VALUES / 8; i++)
            set[i] ^= 0377;
    }
    int step = add_step(BYTE_SET, 0);
    network->steps[step].set = set;
    return step;
}

/* PWB has no ranges. As in its grep, we allow those that cannot be meant as three characters. */
static bool is_range(int low, int high)
{
    if (!PWB)
        return high != ']';
    return (isdigit(low) && isdigit(high)) || (islower(low) && islower(high)) ||
           (isupper(low) && isupper(high));
}

/* set: ["^"] (byte ["-" byte])+ "]" */
static int bracketed_set(void)
{
    unsigned char *set = xcalloc(BYTE_VALUES / 8, 1);
    bool is_inverted = *rest == '^';
    rest += is_inverted;
    do {
        int low = next_byte(), high = low;
        if (rest[0] == '-' && is_range(low, rest[1])) {
            rest++;
            high = next_byte();
        }
        SET_BIT(set, low);
        for (int c = low; c <= high; c++)
            SET_BIT(set, c);
    } while (*rest != ']');
    rest++;
    return add_set(set, is_inverted);
}

/* atom: "(" choice ")" | "[" set | "." | "^" | "$" | ["\"] byte */
static Piece atom(void)
{
    int step, c = next_byte();
    if (c == '(') {
        if (!stack_has_room())
            die(STATUS_TROUBLE, "egrep: regular expression too long");
        Piece inner = choice();
        if (next_byte() != ')')
            syntax_error();
        return inner;
    }
    if (strchr("*+?|)\n", c))
        syntax_error();
    if (c == '[')
        step = bracketed_set();
    else if (c == '.')
        step = add_set(xcalloc(BYTE_VALUES / 8, 1), true);
    else
        step = add_step(ONE_BYTE, c == '^' || c == '$' ? '\n' : c == '\\' ? next_byte() : c);
    return piece_of(step, step);
}

/* repetition: atom ("*" | "+" | "?")* */
static Piece repetition(void)
{
    Piece piece = atom();
    for (; *rest == '*' || *rest == '+' || *rest == '?'; rest++) {
        int fork = add_step(FORK, piece.first);
        int out = *rest == '?' ? add_step(FORK, NOWHERE) : fork;
        connect(fork, out);
        connect(piece.last, out);
        piece = piece_of(*rest == '+' ? piece.first : fork, out);
    }
    return piece;
}

/* sequence: repetition+ */
static Piece sequence(void)
{
    Piece piece = repetition();
    while (*rest != '\0' && !strchr("|)\n", *rest)) {
        Piece following = repetition();
        connect(piece.last, following.first);
        piece.last = following.last;
    }
    return piece;
}

static bool at_bar(void)
{
    return *rest == '|' || *rest == '\n';
}

/* choice: sequence (("|" | newline) sequence)*. The pattern may end in one more bar. */
static Piece choice(void)
{
    Piece piece = sequence();
    int out = NOWHERE;
    while (at_bar() && *++rest != '\0') {
        if (out == NOWHERE) {
            out = add_step(FORK, NOWHERE);
            connect(piece.last, out);
        }
        Piece other = sequence();
        connect(other.last, out);
        int fork = add_step(FORK, other.first);
        connect(fork, piece.first);
        piece = piece_of(fork, out);
    }
    return piece;
}

void parse_pattern(Network *result, const char *pattern)
{
    network = result;
    rest = pattern;
    rest += at_bar();
    Piece whole = choice();
    if (*rest != '\0')
        syntax_error();
    connect(whole.last, add_step(ACCEPT, 0));
    network->start = whole.first;
}
