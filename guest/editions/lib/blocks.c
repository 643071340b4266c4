#include <edition.h>

#define DIRECT_BLOCKS 8
#define ADDRESSES_IN_A_BLOCK 256

/* Before the Seventh Edition, a large file's blocks of addresses counted too. */
long blocks_for_size(off_t size)
{
    long blocks = (size + 511) >> 9;
    if (!SEVENTH && blocks > DIRECT_BLOCKS)
        blocks += (blocks + ADDRESSES_IN_A_BLOCK - 1) / ADDRESSES_IN_A_BLOCK;
    return blocks;
}
