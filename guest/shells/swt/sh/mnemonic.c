/* ASCII mnemonics in values, such as <esc>. */
#include "variables.h"
#include <ctype.h>
#include <swt_pattern.h>

#define DELETE 0177
#define LONGEST 3

/* By code, but for the last. */
static const char names[][LONGEST + 1] = {
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",  "VT",
    "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB",
    "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",  "SP",  "DEL",
};
#define DELETE_INDEX (' ' + 1)

int mnemonic_character(const char *name, size_t length)
{
    char capitals[LONGEST + 1] = "";
    if (length > LONGEST)
        return -1;
    for (size_t i = 0; i < length; i++)
        capitals[i] = toupper(name[i]);
    for (int code = 0; code <= DELETE_INDEX; code++) {
        if (equal(names[code], capitals))
            return code == DELETE_INDEX ? DELETE : code;
    }
    return -1;
}

void decode_mnemonics(char *value)
{
    const char *from = value;
    for (int c; (c = *from++) != '\0'; *value++ = c) {
        if (c == '@' && *from != '\0') {
            from--;
            c = swt_escaped(&from);
        } else if (c == '<') {
            size_t length = strcspn(from, ">");
            int code = from[length] == '>' ? mnemonic_character(from, length) : -1;
            if (code > 0) { /* a string cannot hold NUL */
                c = code;
                from += length + 1;
            }
        }
    }
    *value = '\0';
}

void add_encoded(Text *to, const char *value)
{
    for (int c; (c = *value++ & 0377) != '\0';) {
        if (c < ' ' || c == DELETE) {
            text_printf(to, "<%s>", names[c == DELETE ? DELETE_INDEX : c]);
            continue;
        }
        if (c == '@' || c == '<')
            text_add(to, '@');
        text_add(to, c);
    }
}
