/* Memory in any segment. A C pointer reaches only our own data; the programs that we serve lie elsewhere. */
#pragma once
#include <stdbool.h>
#include <stddef.h>

/* The machine's pointer: flags and a segment, then a word number. */
typedef unsigned long far_t;

enum { OWN_TEXT = 04100, OWN_DATA = 04101, PROGRAM_SEGMENT = 04000, COMMAND_STACK = 06002, NO_SEGMENT = 07777 };

#define FAR(segment, word) (((far_t)(segment) << 16) + (unsigned)(word))
#define FAR_NULL FAR(NO_SEGMENT, 0)
#define far_data(pointer) FAR(OWN_DATA, (size_t)(pointer))
#define far_code(pointer) FAR(OWN_TEXT, (size_t)(pointer))
#define segment_of(far) ((unsigned)((far) >> 16) & 07777)
#define word_of(far) ((unsigned)(far))
#define has_fault_bit(far) ((long)(far) < 0)
#define is_same_place(a, b) (word_of(a) == word_of(b) && segment_of(a) == segment_of(b))

/* Whether the kernel gives us that segment. */
#define is_present(segment) \
    ((segment) - 04000u <= OWN_DATA - 04000u || (segment) - 02030u < 8 || (segment) == COMMAND_STACK)

int far_get(far_t from);
long far_get_long(far_t from);
void far_put(far_t to, int value);
void far_put_long(far_t to, long value);
void far_read(far_t from, void *to, unsigned words);
void far_write(far_t to, const void *from, unsigned words);

/* Between words, left byte first, and twice as many bytes of ours. */
void far_pack(far_t to, const char *bytes, unsigned words);
void far_unpack(far_t from, char *bytes, unsigned words);

/* The byte at a position, counting from 0 at the left of the word `text`. */
int far_get_byte(far_t text, unsigned position);
void far_put_byte(far_t text, unsigned position, int byte);
