/* What `shtrace` shows. */
#include "net.h"
#include "session.h"

unsigned tracing;

/* Compound nodes are shown by the names that the parser will give them. */
void trace_net(const char *stage)
{
    const char *s = level->net.chars, *open;
    tell("[%2d:%s] ", level->number, stage);
    for (int number = 1; *(open = find_unquoted(s, BRACES)) == '{'; number++) {
        tell("%.*s" COMPOUND_NAME, (int)(open - s), s, number);
        if (*(s = closing_brace(open)) != '\0')
            s++;
    }
    tell("%s\n", s);
}

void trace_node(const Node *node)
{
    tell("[%2d.%d]", level->number, node->number);
    for (char **word = node->words; *word; word++)
        tell(" '%s'", *word);
    tell("\n");
}

static void trace_port(const char *name, int port, const Channel *channel, const Link *link)
{
    static const char *const verbs[] = {"", "from ", "command source", "toward ", "append to "};
    tell("%s%d ", name, port);
    if (channel >= standard_channels && channel < standard_channels + 3)
        tell("TTY ");
    else
        tell(channel->kind == CHANNEL_MEMORY ? "mem " : "%3d ", channel->fd);
    if (!link)
        tell("defaulted\n");
    else if (link->kind != LINK_PIPE)
        tell("%s%s\n", verbs[link->kind], link->name ? link->name : "");
    else if (equal(name, "STDIN"))
        tell("pipe from node %d port %d\n", link->writer, link->out_port);
    else
        tell("pipe to node %d port %d\n", link->reader, link->in_port);
}

void trace_ports(const Node *node)
{
    for (int i = 0; i < PORTS; i++)
        trace_port("STDIN", i + 1, level->ports.in[i], node->in[i]);
    for (int i = 0; i < PORTS; i++)
        trace_port("STDOUT", i + 1, level->ports.out[i], node->out[i]);
}

void trace_token(void)
{
    static const char *const tokens[] = {"NETTERM", "COMMA", "", "LABEL", "ARG"};
    static const char *const links[] = {"PIPE", "FROM", "CMDSRC", "TOWARD", "APPEND"};
    tell("Sym_type = %s_SYM, Sym_text = '%s'\n",
         token.kind == TOKEN_LINK ? links[token.link->kind] : tokens[token.kind], token.text);
}
