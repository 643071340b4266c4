/* The front end for ed's syntax: ^ $ . * [set] [^set] \( \) \1, and PWB's + and \{m,n\} */
#include <ctype.h>
#include <regex.h>
#include <stdlib.h>

#define LARGEST_COUNT 255

typedef struct {
    Regex regex;
    const char *next;
    int delimiter;
    int options;
    unsigned open_groups; /* a bit for each; the highest is the innermost */
} Parser;

static bool ends_pattern(const Parser *parser, int c)
{
    return c == '\0' || (parser->delimiter != 0 && (c == parser->delimiter || c == '\n'));
}

static int take(Parser *parser)
{
    return *parser->next++ & 0377;
}

static void include(const Parser *parser, RegexItem *set, int first, int last)
{
    regex_set_include(set, first, last);
    if (parser->options & REGEX_LOWER_IS_BOTH) {
        for (int c = first; c <= last; c++)
            regex_set_include(set, toupper(c), toupper(c));
    }
}

static void add_literal(Parser *parser, int c)
{
    if ((parser->options & REGEX_LOWER_IS_BOTH) && islower(c))
        include(parser, regex_add(&parser->regex, REGEX_SET, 0), c, c);
    else
        regex_add(&parser->regex, REGEX_CHAR, c);
}

static int take_set_member(Parser *parser)
{
    int c = take(parser);
    if (c == '\\' && *parser->next == 'n' && (parser->options & REGEX_NEWLINE_ESCAPE)) {
        parser->next++;
        return '\n';
    }
    return c;
}

bool is_plain_range(int first, int last)
{
    return first < last && ((isdigit(first) && isdigit(last)) || (islower(first) && islower(last)) ||
                            (isupper(first) && isupper(last)));
}

static bool at_range(const Parser *parser, int first)
{
    const char *next = parser->next;
    if (next[0] != '-' || next[1] == ']' || next[1] == '\0')
        return false;
    return !(parser->options & REGEX_PLAIN_RANGES) || is_plain_range(first, next[1] & 0377);
}

/* set: '[' ['^'] (member | member '-' member)+ ']', where only the first member can be ']' */
static bool parse_set(Parser *parser)
{
    RegexItem *set = regex_add(&parser->regex, REGEX_SET, 0);
    bool inverted = *parser->next == '^';
    if (inverted)
        parser->next++;
    do {
        if (*parser->next == '\0' || *parser->next == '\n')
            return false;
        int first = take_set_member(parser), last = first;
        if (at_range(parser, first)) {
            parser->next++;
            last = take_set_member(parser);
        }
        include(parser, set, first, last < first ? first : last);
    } while (*parser->next != ']');
    parser->next++;
    if (inverted)
        regex_set_invert(set);
    return true;
}

static bool open_group(Parser *parser)
{
    int group = parser->regex.groups + 1;
    if (group > REGEX_GROUPS)
        return false;
    parser->open_groups |= 1 << group;
    regex_add(&parser->regex, REGEX_OPEN, group);
    return true;
}

static bool close_group(Parser *parser)
{
    for (int group = REGEX_GROUPS; group > 0; group--) {
        if (parser->open_groups & 1 << group) {
            parser->open_groups &= ~(1 << group);
            regex_add(&parser->regex, REGEX_CLOSE, group);
            return true;
        }
    }
    return false;
}

static bool add_back_reference(Parser *parser, int group)
{
    if (group > parser->regex.groups || (parser->open_groups & 1 << group))
        return false;
    regex_add(&parser->regex, REGEX_BACKREF, group);
    return true;
}

static bool repeat_counted(Regex *regex, int least, int most)
{
    if (!regex_repeat(regex))
        return false;
    regex->items[regex->count - 1].least = least;
    regex->items[regex->count - 1].most = most;
    return true;
}

/* -1 if there is none. */
static int parse_count(Parser *parser)
{
    int count = isdigit(*parser->next) ? 0 : -1;
    while (isdigit(*parser->next) && count <= LARGEST_COUNT)
        count = count * 10 + take(parser) - '0';
    return count;
}

/* counts: number [',' [number]] '\}' */
static bool parse_counts(Parser *parser)
{
    Regex *regex = &parser->regex;
    int least = parse_count(parser), most = least;
    if (*parser->next == ',') {
        parser->next++;
        most = parse_count(parser);
    }
    if (least < 0 || least > LARGEST_COUNT || most > LARGEST_COUNT || (most >= 0 && most < least))
        return false;
    if (take(parser) != '\\' || take(parser) != '}' || !repeat_counted(regex, least, most < 0 ? 0 : most))
        return false;
    if (most == 0) /* no times at all */
        free(regex->items[--regex->count].set);
    return true;
}

static bool parse_escape(Parser *parser)
{
    int c = take(parser);
    if (c == '\0' || c == '\n')
        return false;
    if (c != parser->delimiter) {
        bool groups = !(parser->options & REGEX_NO_GROUPS);
        if (c == '(' && groups)
            return open_group(parser);
        if (c == ')' && groups)
            return close_group(parser);
        if (c == '{' && (parser->options & REGEX_COUNTS))
            return parse_counts(parser);
        if (c >= '1' && c <= '9')
            return add_back_reference(parser, c - '0');
        if (c == 'n' && (parser->options & REGEX_NEWLINE_ESCAPE))
            c = '\n';
    }
    regex_add(&parser->regex, REGEX_CHAR, c);
    return true;
}

/* A special character that stands where it can have no meaning is ordinary. */
static bool parse_item(Parser *parser)
{
    Regex *regex = &parser->regex;
    int c = take(parser);
    if (c == '\\')
        return parse_escape(parser);
    if (c == '[')
        return parse_set(parser);
    if (c == '+' && (parser->options & REGEX_COUNTS) && repeat_counted(regex, 1, 0))
        return true;
    if (c == '*' && (parser->options & REGEX_STRICT_STAR) && regex->count != 0 &&
        regex->items[regex->count - 1].kind == REGEX_CLOSE)
        return false;
    if (c == '.')
        regex_add(regex, REGEX_ANY, 0);
    else if (c == '^' && regex->count == 0)
        regex_add(regex, REGEX_AT_START, 0);
    else if (c == '$' && ends_pattern(parser, *parser->next & 0377))
        regex_add(regex, REGEX_AT_END, 0);
    else if (c != '*' || !regex_repeat(regex))
        add_literal(parser, c);
    return true;
}

const char *regex_compile(Regex *regex, const char *source, int delimiter, int options)
{
    Parser parser = {.next = source, .delimiter = delimiter & 0377, .options = options};
    bool good = true;
    while (good && !ends_pattern(&parser, *parser.next & 0377))
        good = parse_item(&parser);
    if (!good || parser.open_groups != 0) {
        regex_free(&parser.regex);
        return NULL;
    }
    regex_finish(&parser.regex);
    regex_free(regex);
    *regex = parser.regex;
    return parser.next;
}
