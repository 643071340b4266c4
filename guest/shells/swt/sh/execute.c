/* Running a net: one node at a time, each after all that feed it. */
#include "net.h"
#include "session.h"

#define bit_of(number) (1UL << ((number)-1))

static void trace_flow(const Net *net)
{
    for (const Link *link = net->links; link; link = link->next) {
        if (link->kind == LINK_PIPE)
            node_numbered(net, link->writer)->reaches |= bit_of(link->reader);
    }
    for (const Node *via = net->nodes; via; via = via->next) {
        for (Node *node = net->nodes; node; node = node->next) {
            if (node->reaches & bit_of(via->number))
                node->reaches |= via->reaches;
            if (node->reaches & bit_of(node->number))
                fail("net is not serially executable");
        }
    }
}

static int count_bits(unsigned long bits)
{
    int count = 0;
    for (; bits != 0; bits &= bits - 1)
        count++;
    return count;
}

/* A node reaches more nodes than any that it feeds. Ties go to the leftmost. */
static Node *next_to_run(const Net *net)
{
    Node *best = NULL;
    for (Node *node = net->nodes; node; node = node->next) {
        if (!node->has_run && (!best || count_bits(node->reaches) > count_bits(best->reaches)))
            best = node;
    }
    return best;
}

static void execute_node(Node *node, bool connected)
{
    node->has_run = true;
    level->ports = level->defaults;
    if (connected)
        open_ports(node);
    if (tracing & TRACE_NODE)
        trace_node(node);
    if (tracing & TRACE_PORTS)
        trace_ports(node);
    if (node->words[0])
        run_command(node->words);
    if (connected)
        close_ports(node);
}

void execute_net(Net *net)
{
    if (net->links) {
        assign_ports(net);
        trace_flow(net);
    }
    for (int left = net->count; left > 0; left--)
        execute_node(next_to_run(net), net->links != NULL);
}
