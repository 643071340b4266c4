#include <fdio.h>
#include <post.h>
#include <time.h>
#include <tool.h>
#include <unistd.h>

void postmark(Text *message)
{
    time_t now = time(NULL);
    text_printf(message, "From %s on %s", login_name(), ctime(&now));
}

void read_message(Text *message)
{
    for (int c; (c = getchar()) != EOF;)
        text_add(message, c);
}

bool deliver(const Text *message, const char *directory, const char *name)
{
    static Text box;
    text_set(&box, directory);
    text_append(&box, name);
    int fd = open_to_append(resolve(box.chars));
    bool whole = fd >= 0 && write_all(fd, message->chars, message->length);
    close(fd);
    return whole;
}
