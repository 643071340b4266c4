/* Characters: how many bytes each has, and how it looks. A byte that is not UTF-8 stands alone. */
#include "jove.h"
#include <stdio.h>
#include <string.h>

#define LONGEST_CHARACTER 4
#define TAB_STOP 8

/* The main blocks of combining and of double-width characters. */
static const struct {
    long first, last;
    int width;
} unusual[] = {
    {0x300, 0x36f, 0},   {0x1100, 0x115f, 2}, {0x200b, 0x200f, 0},   {0x2e80, 0xa4cf, 2},
    {0xac00, 0xd7a3, 2}, {0xf900, 0xfaff, 2}, {0xfe00, 0xfe0f, 0},   {0xff01, 0xff60, 2},
    {0x1f300, 0x1f6ff, 2}, {0x1f900, 0x1faff, 2}, {0x20000, 0x3ffff, 2},
};

static int width_of(long code)
{
    for (size_t i = 0; i < sizeof unusual / sizeof *unusual && code >= unusual[i].first; i++) {
        if (code <= unusual[i].last)
            return unusual[i].width;
    }
    return 1;
}

static bool decode(Glyph *glyph, const char *bytes, size_t left)
{
    static const long least[] = {0, 0, 0xa0, 0x800, 0x10000}; /* below 0xa0 are controls */
    int lead = *bytes & 0377;
    size_t size = lead >= 0360 ? 4 : lead >= 0340 ? 3 : 2;
    if (lead < 0300 || lead > 0364 || size > left)
        return false;
    long code = lead & (0177 >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0300) != 0200)
            return false;
        code = code << 6 | (bytes[i] & 077);
    }
    if (code < least[size])
        return false;
    memcpy(glyph->text, bytes, size);
    glyph->text[size] = '\0';
    glyph->size = size;
    glyph->width = width_of(code);
    return true;
}

void make_glyph(Glyph *glyph, const char *bytes, size_t left, unsigned column)
{
    int c = *bytes & 0377;
    glyph->size = 1;
    if (c >= ' ' && c < RUBOUT) {
        glyph->text[0] = c;
        glyph->text[glyph->width = 1] = '\0';
    } else if (c == '\t') {
        glyph->width = TAB_STOP - column % TAB_STOP;
        memset(glyph->text, ' ', glyph->width);
        glyph->text[glyph->width] = '\0';
    } else if (c <= RUBOUT) {
        glyph->width = snprintf(glyph->text, sizeof glyph->text, "^%c", c ^ 0100);
    } else if (!decode(glyph, bytes, left)) {
        glyph->width = snprintf(glyph->text, sizeof glyph->text, "\\%o", c);
    }
}

void glyph_at(Glyph *glyph, const Buffer *buffer, Position at, unsigned column)
{
    char bytes[LONGEST_CHARACTER];
    size_t count = 0;
    do
        bytes[count++] = byte_at(buffer, at++);
    while ((bytes[0] & 0200) && count < LONGEST_CHARACTER && at < buffer->length);
    make_glyph(glyph, bytes, count, column);
}

Position next_character(const Buffer *buffer, Position at)
{
    Glyph glyph;
    if (at == buffer->length)
        return at;
    glyph_at(&glyph, buffer, at, 0);
    return at + glyph.size;
}

Position previous_character(const Buffer *buffer, Position at)
{
    for (Position size = 2; size <= LONGEST_CHARACTER && size <= at; size++) {
        if (next_character(buffer, at - size) == at)
            return at - size;
    }
    return at - (at != 0);
}

unsigned column_of(const Buffer *buffer, Position at)
{
    Glyph glyph;
    unsigned column = 0;
    for (Position next = line_start(buffer, at); next < at; next += glyph.size) {
        glyph_at(&glyph, buffer, next, column);
        column += glyph.width;
    }
    return column;
}

Position position_at_column(const Buffer *buffer, Position line, unsigned column)
{
    Glyph glyph;
    Position end = line_end(buffer, line);
    for (unsigned reached = 0; line < end; line += glyph.size) {
        glyph_at(&glyph, buffer, line, reached);
        reached += glyph.width;
        if (reached > column)
            break;
    }
    return line;
}
