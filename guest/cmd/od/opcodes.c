#include "od.h"
#include <stddef.h>

#define NAME_SIZE 5

/* Instructions whose codes follow each other, each taking up 1 << shift words. */
typedef struct {
    unsigned first;
    int shift, count;
    const char (*names)[NAME_SIZE];
} Run;

static const char alone[][NAME_SIZE] = {"halt", "wait", "rti", "bpt", "iot", "rset", "rtt"};
static const char others[][NAME_SIZE] = {"jmp", "rts", "spl", "flag", "swab", "jsr", "sob"};
static const char signed_branches[][NAME_SIZE] = {"br", "bne", "beq", "bge", "blt", "bgt", "ble"};
static const char branches[][NAME_SIZE] = {"bpl", "bmi",  "bhi", "blos", "bvc",
                                           "bvs", "bhis", "blo", "emt",  "sys"};
static const char singles[][NAME_SIZE] = {"clr", "com", "inc", "dec", "neg",  "adc",  "sbc",  "tst",
                                          "ror", "rol", "asr", "asl", "mark", "mfpi", "mtpi", "sxt"};
static const char byte_singles[][NAME_SIZE] = {"clrb", "comb", "incb", "decb", "negb", "adcb", "sbcb", "tstb",
                                               "rorb", "rolb", "asrb", "aslb", "???",  "mfpd", "mtpd"};
static const char doubles[][NAME_SIZE] = {"mov", "cmp", "bit", "bic", "bis", "add"};
static const char byte_doubles[][NAME_SIZE] = {"movb", "cmpb", "bitb", "bicb", "bisb", "sub"};
static const char extended[][NAME_SIZE] = {"mul", "div", "ash", "ashc", "xor"};

static const Run runs[] = {
    {0000000, 0, 7, alone},           {0000100, 6, 1, others},     {0000200, 3, 1, others + 1},
    {0000230, 3, 1, others + 2},      {0000240, 5, 1, others + 3}, {0000300, 6, 1, others + 4},
    {0000400, 8, 7, signed_branches}, {0004000, 9, 1, others + 5}, {0005000, 6, 16, singles},
    {0010000, 12, 6, doubles},        {0070000, 9, 5, extended},   {0077000, 9, 1, others + 6},
    {0100000, 8, 10, branches},       {0105000, 6, 15, byte_singles},
    {0110000, 12, 6, byte_doubles},
};

const char *opcode_name(unsigned word)
{
    for (size_t i = 0; i < sizeof runs / sizeof *runs; i++) {
        unsigned place = (word - runs[i].first) >> runs[i].shift;
        if (word >= runs[i].first && place < (unsigned)runs[i].count)
            return runs[i].names[place];
    }
    return "???";
}
