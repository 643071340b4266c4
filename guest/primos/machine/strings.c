#include "strings.h"

#include "bridge.h"

enum { ZMV = 01114, ZMVD = 01115, ZFIL = 01116, ZCM = 01117 };
enum { LESS = 0200, EQUAL = 0100 };
#define BLANK 0240
#define HAS_BIT_OFFSET FAR(010000, 0)

static unsigned first_byte(const struct field *field)
{
    return field->start & HAS_BIT_OFFSET ? field->bit >> 15 : 0;
}

static int byte_or_blank(const struct field *field, unsigned i)
{
    return i < field->length ? far_get_byte(field->start, first_byte(field) + i) : BLANK;
}

static unsigned compare(const struct field *left, const struct field *right)
{
    for (unsigned i = 0; i < left->length || i < right->length; i++) {
        int difference = byte_or_blank(left, i) - byte_or_blank(right, i);
        if (difference)
            return difference < 0 ? LESS : 0;
    }
    return EQUAL;
}

bool string_instruction(unsigned opcode, const unsigned *registers, unsigned *keys)
{
    struct field fields[2], *from = &fields[0], *to = &fields[1];

    if (opcode < ZMV || opcode > ZCM)
        return false;
    int filler = read_fields(registers, fields);
    if (opcode == ZCM) {
        *keys = (*keys & ~(LESS | EQUAL)) | compare(from, to);
        return true;
    }
    if (opcode == ZMVD)
        from->length = to->length;
    for (unsigned i = 0; i < (unsigned)to->length; i++)
        far_put_byte(to->start, first_byte(to) + i, opcode == ZFIL ? filler : byte_or_blank(from, i));
    return true;
}
