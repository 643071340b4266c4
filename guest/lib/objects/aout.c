#include <objects.h>

enum { MAGIC, TEXT = 2, DATA = 4, BSS = 6, SYMBOLS = 8, IS_LINKED = 14 };

unsigned object_word(const ObjectHeader *header, const char *bytes)
{
    unsigned first = bytes[0] & 0377, second = bytes[1] & 0377;
    return header->magic == MAGIC_PRIME ? first << 8 | second : second << 8 | first;
}

bool object_decode(ObjectHeader *header, const char *bytes)
{
    header->magic = MAGIC_PRIME;
    if (object_word(header, bytes + MAGIC) != MAGIC_PRIME) {
        header->magic = MAGIC_PLAIN;
        header->magic = object_word(header, bytes + MAGIC);
        bool is_program = header->magic >= MAGIC_PLAIN && header->magic <= MAGIC_SEPARATE;
        if (!is_program && header->magic != MAGIC_OVERLAY)
            return false;
    }
    long unit = header->magic == MAGIC_PRIME ? 2 : 1;
    header->text = unit * object_word(header, bytes + TEXT);
    header->data = unit * object_word(header, bytes + DATA);
    header->bss = unit * object_word(header, bytes + BSS);
    header->symbols = object_word(header, bytes + SYMBOLS);
    header->has_relocation = (object_word(header, bytes + IS_LINKED) & 1) == 0;
    return true;
}

bool object_read(ObjectHeader *header, int fd)
{
    char bytes[OBJECT_HEADER_BYTES];
    return read(fd, bytes, sizeof bytes) == OBJECT_HEADER_BYTES && object_decode(header, bytes);
}
