/* The grammar of a net. */
#include "net.h"

typedef struct Name {
    struct Name *previous;
    char *text;
    int node;
} Name;

static Name *labels;
static Link **last_link;

static Name *add_name(Name *previous, char *text, int node)
{
    Name *name = net_alloc(sizeof *name);
    name->previous = previous;
    name->text = text;
    name->node = node;
    return name;
}

static int labelled_node(const char *text)
{
    for (const Name *label = labels; label; label = label->previous) {
        if (equal(label->text, text))
            return label->node;
    }
    return 0;
}

static bool at_pipe(void)
{
    return token.kind == TOKEN_LINK && token.link->kind == LINK_PIPE;
}

static void add_link(int node)
{
    Link *link = *last_link = token.link;
    last_link = &link->next;
    if (link->kind == LINK_FROM || link->kind == LINK_SOURCE)
        link->reader = node;
    else
        link->writer = node;
    if (link->kind == LINK_PIPE && !link->name && link->reader == 0)
        link->reader = node + 1;
}

/* node = { label } { word | redirector } */
static void parse_node(Node *node)
{
    Name *words = NULL;
    size_t count = 0;
    bool redirected = false;
    for (; token.kind == TOKEN_LABEL; next_token()) {
        if (labelled_node(token.text + 1))
            syntax_error("multiply defined label");
        labels = add_name(labels, token.text + 1, node->number);
    }
    for (; token.kind >= TOKEN_LINK && !at_pipe(); next_token()) {
        if (token.kind == TOKEN_LINK) {
            add_link(node->number);
            redirected = true;
        } else {
            words = add_name(words, token.text, 0);
            count++;
        }
    }
    if (redirected && count == 0)
        syntax_error("missing command name");
    node->words = net_alloc((count + 1) * sizeof *node->words);
    for (; words; words = words->previous)
        node->words[--count] = words->text;
}

/* separators = { "," | pipe }. False if there are none. */
static bool parse_separators(int node)
{
    bool found = false;
    for (; token.kind == TOKEN_COMMA || at_pipe(); next_token()) {
        if (at_pipe())
            add_link(node);
        found = true;
    }
    return found;
}

static void find_destinations(const Net *net)
{
    for (Link *link = net->links; link; link = link->next) {
        if (link->kind != LINK_PIPE)
            continue;
        if (link->name)
            link->reader = equal(link->name, "$") ? net->count : labelled_node(link->name);
        if (link->reader == 0)
            fail("%s: undefined label", link->name);
        if (link->reader > net->count)
            fail("pipe destination not found");
    }
}

/* net = node { separators node } */
void parse_net(Net *net, const char *text)
{
    Node **last_node = &net->nodes;
    net->count = 0;
    net->links = NULL;
    last_link = &net->links;
    labels = NULL;
    start_tokens(text);
    if (token.kind == TOKEN_COMMA || at_pipe())
        syntax_error("semicolon or newline expected");
    do {
        if (net->count == MAX_NODES)
            syntax_error("too many nodes in net");
        Node *node = *last_node = net_alloc(sizeof *node);
        last_node = &node->next;
        node->number = ++net->count;
        parse_node(node);
    } while (parse_separators(net->count));
    find_destinations(net);
}
