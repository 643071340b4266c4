#pragma once
#include <stdbool.h>

#define CODES 256

typedef enum { SAME_CODE, TO_ASCII, TO_EBCDIC, TO_IBM } Code;

typedef struct {
    const char *input, *output;
    int input_size, output_size, both_sizes, card_size;
    int skip, seek, count, files;
    Code code;
    bool to_lower, to_upper, swaps_bytes, ignores_errors, pads_records;
} Options;

extern Options options;

void read_operand(const char *operand);
/* Says why, and ends with status 0, as the originals do. */
_Noreturn void refuse(const char *reason, const char *subject);
/* Where diagnostics and the counts go. */
int message_descriptor(void);

void fill_code_table(unsigned char table[CODES], Code code);
