#include <editor.h>
#include <fdio.h>

/* It uses no stream, since there may be no memory left for one. */
bool buffer_rescue(int fd, const void *unused)
{
    static char block[512];
    size_t held = 0;

    (void)unused;
    for (int line = 1; line <= last_line; line++) {
        const Text *text = buffer_line(line);
        for (size_t i = 0; i <= text->length; i++) {
            block[held++] = i < text->length ? text->chars[i] : '\n';
            if (held < sizeof block)
                continue;
            if (!write_all(fd, block, held))
                return false;
            held = 0;
        }
    }
    return write_all(fd, block, held);
}
