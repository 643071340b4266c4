#include "layout.h"

long disk_long(const char *at)
{
    return (long)disk_word(at) << 16 | disk_word(at + 2);
}

void set_disk_long(char *at, long value)
{
    set_disk_word(at, (unsigned)(value >> 16));
    set_disk_word(at + 2, (unsigned)value);
}

void set_disk_block(char *at, block_t block)
{
    set_disk_word(at, 0);
    set_disk_word(at + 2, block);
}
