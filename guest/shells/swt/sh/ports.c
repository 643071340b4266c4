/* Giving each connection its ports, and opening them when a node's turn comes. */
#include "net.h"
#include "session.h"
#include "variables.h"
#include <fcntl.h>
#include <unistd.h>

#define FEW_DESCRIPTORS_LEFT 9 /* a pipe that got this one or higher gives it back if it can */

/* The order in which inputs choose their ports. */
enum { NUMBERED, PIPED_FROM_EARLIER, REDIRECTED, PIPED_FROM_LATER };

Node *node_numbered(const Net *net, int number)
{
    Node *node = net->nodes;
    while (node->number != number)
        node = node->next;
    return node;
}

static int claim(Link **slots, int port, Link *link, const char *direction)
{
    if (port > PORTS)
        fail("illegal port number");
    if (port != 0 && slots[port - 1])
        fail("port referenced more than once");
    if (port == 0) {
        for (port = 1; slots[port - 1]; port++) {
            if (port == PORTS)
                fail("too many %s ports", direction);
        }
    }
    slots[port - 1] = link;
    return port;
}

static int input_rank(const Link *link)
{
    if (link->in_port != 0)
        return NUMBERED;
    if (link->kind != LINK_PIPE)
        return REDIRECTED;
    return link->writer < link->reader ? PIPED_FROM_EARLIER : PIPED_FROM_LATER;
}

void assign_ports(Net *net)
{
    for (int defaulted = 0; defaulted <= 1; defaulted++) {
        for (Link *link = net->links; link; link = link->next) {
            if (link->writer && (link->out_port == 0) == defaulted)
                link->out_port =
                    claim(node_numbered(net, link->writer)->out, link->out_port, link, "output");
        }
    }
    for (int rank = NUMBERED; rank <= PIPED_FROM_LATER; rank++) {
        for (Link *link = net->links; link; link = link->next) {
            if (link->reader && input_rank(link) == rank)
                link->in_port =
                    claim(node_numbered(net, link->reader)->in, link->in_port, link, "input");
        }
    }
}

static Channel *open_input(Link *link)
{
    if (link->kind == LINK_SOURCE)
        return level->source ? level->source : new_channel();
    if (link->kind == LINK_PIPE) {
        channel_seek(link->channel, 0);
        return link->channel;
    }
    int port = named_input_port(link->name);
    if (port != 0)
        return level->defaults.in[port - 1];
    if ((link->channel = open_channel(link->name)) == NULL)
        fail("%s: can't open", link->name);
    return link->channel;
}

static Channel *open_output(Link *link)
{
    int port = link->kind == LINK_PIPE ? 0 : named_output_port(link->name);
    if (port != 0)
        return level->defaults.out[port - 1];
    link->channel = new_channel();
    if (link->kind == LINK_PIPE || printer_options(link->name))
        return link->channel;
    const char *path = resolve(link->name);
    int fd = link->kind == LINK_APPEND ? open_to_append(path) : creat(path, 0666);
    if (fd < 0)
        fail("%s: can't %s", link->name, link->kind == LINK_APPEND ? "open" : "create");
    channel_attach(link->channel, fd);
    return link->channel;
}

void open_ports(Node *node)
{
    for (int i = 0; i < PORTS; i++) {
        if (node->in[i])
            level->ports.in[i] = open_input(node->in[i]);
    }
    for (int i = 0; i < PORTS; i++) {
        if (node->out[i])
            level->ports.out[i] = open_output(node->out[i]);
    }
}

static void close_output(Link *link)
{
    if (link->kind == LINK_PIPE) {
        if (link->channel->fd >= FEW_DESCRIPTORS_LEFT)
            channel_absorb(link->channel);
        return;
    }
    const char *options = printer_options(link->name);
    if (options && !spool(channel_descriptor(link->channel), options, value_of("_prt_dest"),
                          value_of("_prt_form")))
        fail("%s: can't print", link->name);
    channel_close(link->channel);
    reconsider_templates();
}

void close_ports(Node *node)
{
    for (int i = 0; i < PORTS; i++) {
        if (node->in[i] && node->in[i]->channel)
            channel_close(node->in[i]->channel);
        if (node->out[i] && node->out[i]->channel)
            close_output(node->out[i]);
    }
}
