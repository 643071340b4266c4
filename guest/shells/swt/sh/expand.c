/* The preprocessor: function calls and iteration. What is in braces waits for its own level. */
#include "variables.h"

/* Iteration makes about this much text at a time, and leaves the rest as shorter groups. */
#define ITERATION_BATCH 2000

typedef struct Group {
    struct Group *next;
    const char *open, *close;
    const char *element; /* the next to be used */
} Group;

void check_braces(void)
{
    const char *net = level->net.chars;
    for (const char *s = net; *(s = find_unquoted(s, BRACES)) != '\0'; s = closing_brace(s) + 1) {
        if (*s == '}')
            fail_at(net, s, "unpaired right brace");
        if (*closing_brace(s) == '\0')
            fail_at(net, s, "unpaired left brace");
    }
}

static void add_quoted_line(Text *to, const char *line)
{
    text_add(to, '"');
    for (; *line != '\0'; line++) {
        if (*line == '"')
            text_append(to, "\"'\"'");
        text_add(to, *line);
    }
    text_add(to, '"');
}

/* A call's output is scanned again, but not for compound nodes. */
static void add_with_plain_braces(Text *to, const char *line)
{
    for (const char *brace; *(brace = find_unquoted(line, BRACES)) != '\0'; line = brace + 1) {
        text_append_bytes(to, line, brace - line);
        text_printf(to, "'%c'", *brace);
    }
    text_append(to, line);
}

static void add_result(Text *to, Channel *result, Text *line)
{
    const char *option = value_of("_quote_opt");
    bool quoted = option && equal(option, "YES");
    channel_seek(result, 0);
    for (bool first = true; channel_read_line(result, line); first = false) {
        if (!first)
            text_add(to, ' ');
        if (quoted)
            add_quoted_line(to, line->chars);
        else
            add_with_plain_braces(to, line->chars);
    }
}

/* The text of a channel is freed with the net, however that ends. */
static Text *new_text(void)
{
    return &new_channel()->held;
}

static void call(const char *open, const char *close, Channel *result, Text *line)
{
    ArenaMark mark;
    if (levels_are_full())
        fail("overflow (save_state): %d", level->number + 1);
    arena_mark(&level->arena, &mark);
    level->ports = level->defaults;
    level->ports.out[0] = result;
    run_level(NULL, net_copy(open + 1, close - open - 1), NULL);
    const char *rest = arena_strdup(&level->arena, close + 1);
    text_truncate(&level->net, open - level->net.chars);
    add_result(&level->net, result, line);
    text_append(&level->net, rest);
    channel_close(result);
    arena_release(&level->arena, &mark);
}

bool expand_calls(void)
{
    Channel *result = NULL;
    Text *line = NULL;
    for (;;) {
        const char *net = level->net.chars, *open = NULL, *s;
        for (s = net; *(s = find_outside_braces(s, BRACKETS)) == '['; s++)
            open = s;
        if (!open && *s == '\0')
            return result != NULL;
        if (!open || *s != ']')
            fail_at(net, open ? open : s,
                    open ? "unpaired left bracket" : "unpaired right bracket");
        if (!result) {
            result = new_channel();
            line = new_text();
        }
        call(open, s, result, line);
    }
}

static const char *element_end(const char *element)
{
    return find_outside_braces(element, BLANKS | PARENS);
}

static unsigned count_elements(const Group *group)
{
    unsigned count = 0;
    for (const char *s = group->element; s < group->close; s = skip_blanks(element_end(s)))
        count++;
    return count;
}

static Group *find_groups(const char *net)
{
    Group *groups = NULL, **last = &groups;
    for (const char *s = net; *(s = find_outside_braces(s, PARENS)) != '\0'; s++) {
        if (*s != '(')
            fail_at(net, s, "unpaired right paren");
        Group *group = *last = net_alloc(sizeof *group);
        last = &group->next;
        group->open = s;
        group->element = skip_blanks(s + 1);
        group->close = s = find_outside_braces(s + 1, PARENS);
        if (*s == '(')
            fail_at(net, s, "nested iteration not supported");
        if (*s != ')')
            fail_at(net, group->open, "unpaired left paren");
        if (count_elements(group) != count_elements(groups))
            fail_at(net, group->open, "unbalanced iteration groups");
    }
    return groups;
}

/* Adds the net with each group's next element, or with all that it has left. */
static void add_round(Text *to, const char *net, Group *groups, bool all)
{
    for (Group *group = groups; group; group = group->next) {
        const char *end = all ? group->close + 1 : element_end(group->element);
        text_append_bytes(to, net, group->open - net + all);
        text_append_bytes(to, group->element, end - group->element);
        group->element = all ? group->close : skip_blanks(end);
        net = group->close + 1;
    }
    text_append(to, net);
}

bool expand_iteration(void)
{
    Group *groups = find_groups(level->net.chars);
    if (!groups)
        return false;
    Text *nets = new_text();
    text_set(nets, "");
    for (bool first = true; groups->element < groups->close; first = false) {
        if (!first)
            text_add(nets, ';');
        add_round(nets, level->net.chars, groups, nets->length > ITERATION_BATCH);
    }
    text_swap(nets, &level->net);
    text_free(nets);
    return true;
}
