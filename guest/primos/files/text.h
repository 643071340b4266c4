/* Text as PRIMOS keeps it in a file. Each character has its top bit set, a line is filled out to a whole word
 * with a zero, and a mark and a count stand for blanks.
 *
 * The top bit is inverted rather than set, so that UTF-8 comes out as it went in. */
#pragma once
#include <stdbool.h>

struct decoder {
    bool expects_count;
    int blanks; /* that are still to come */
};

/* Takes a byte of a file. Returns the character that it is, or -1; then `blanks` may say that it was some blanks. */
int decode_byte(struct decoder *decoder, int byte);

/* Decodes bytes onto a descriptor. False, with errno, if it could not write. */
bool write_decoded(int fd, struct decoder *decoder, const char *bytes, unsigned count);

/* Encodes plain text onto a descriptor. `is_odd` says whether half a word has been written. */
void write_encoded(int fd, bool *is_odd, const char *text, unsigned count);

/* Makes a file of plain text, encoded. */
bool make_text_file(const char *path, const char *text);
