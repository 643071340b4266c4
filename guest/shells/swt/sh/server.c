/* The shell's end of the program interface, subsystem.h.
 *
 * A request is a letter and two NUL-terminated strings. A reply is a number, a blank, any text
 * and a NUL.
 */
#include "variables.h"
#include <errno.h>
#include <fdio.h>
#include <subsystem.h>
#include <unistd.h>

#define result_of(succeeded) ((succeeded) ? SWT_OK : SWT_ERR)

static bool is_whole(const Text *request)
{
    const char *end = request->chars + request->length;
    return request->length > 0 && end[-1] == '\0' &&
           request->chars + strlen(request->chars) < end - 1;
}

static int scan(int index, int levels_up, const char **name)
{
    if (levels_up < 0 || levels_up >= level->number)
        return SWT_ERR;
    const Variable *variable = level[-levels_up].variables;
    for (; variable && index > 0; index--)
        variable = variable->next;
    if (variable)
        *name = variable->name;
    return result_of(variable);
}

static int run_commands_in(const char *path)
{
    Channel *file = open_channel(path);
    bool succeeded = file && try_level(file, NULL, NULL);
    if (file)
        channel_close(file);
    return result_of(succeeded);
}

static int run_text(const char *text)
{
    Channel *lines = new_channel();
    channel_write(lines, text, strlen(text));
    channel_seek(lines, 0);
    bool succeeded = try_level(lines, NULL, NULL);
    channel_close(lines);
    return result_of(succeeded);
}

static int perform(int request, const char *first, const char *second, Text *reply)
{
    const char *text = "";
    int result = SWT_OK;
    switch (request) {
    case SWT_RUN_FILE:
        return run_commands_in(first);
    case SWT_RUN_TEXT:
        return run_text(first);
    case SWT_PUT:
        return set_variable(first, second);
    case SWT_MAKE:
        return declare_variable(first, second);
    case SWT_LEVEL:
        return level->number;
    case SWT_SAVE:
        return result_of(save_variables(first, *second != '\0'));
    case SWT_RESTORE:
        return result_of(restore_variables(first, *second != '\0'));
    case SWT_DELETE:
        forget_variable(first);
        break;
    case SWT_DUMP:
        dump_variables(reply);
        break;
    case SWT_SCAN:
        result = scan(to_int(first), to_int(second), &text);
        break;
    case SWT_GET:
        if ((text = value_of(first)) != NULL)
            break;
        return SWT_ERR;
    default:
        return SWT_ERR;
    }
    text_append(reply, text);
    return result;
}

/* A program may ask without end, so what each request opens goes with it. */
static void answer(Text *request, Channel *replies)
{
    Channel *before = level->channels;
    ArenaMark mark;
    const char *first = request->chars + 1, *second = first + strlen(first) + 1;
    arena_mark(&level->arena, &mark);
    text_set(&replies->held, "");
    dprintf(replies->fd, "%d ", perform(request->chars[0], first, second, &replies->held));
    write_all(replies->fd, replies->held.chars, replies->held.length + 1);
    for (; level->channels != before; level->channels = level->channels->older)
        channel_close(level->channels);
    arena_release(&level->arena, &mark);
    for (int port = 0; port < PORTS; port++)
        channel_descriptor(level->ports.in[port]); /* gives back what was read ahead */
    text_clear(request);
}

bool serve_request(Channel *requests, Channel *replies)
{
    char bytes[64];
    int count = read(requests->fd, bytes, sizeof bytes);
    if (count <= 0)
        return count < 0 && errno == EINTR;
    text_append_bytes(&requests->held, bytes, count);
    if (requests->held.chars[0] == '\0')
        text_clear(&requests->held);
    else if (is_whole(&requests->held))
        answer(&requests->held, replies);
    return true;
}
