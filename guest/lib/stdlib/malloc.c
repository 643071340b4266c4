/* The heap: first fit from a free list that is kept in address order, so that neighbours merge. */
#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Block {
    size_t size;        /* of the whole block, this word included */
    struct Block *next; /* only while free: the caller's memory starts here */
} Block;

#define HEADER sizeof(size_t)
#define LARGEST ((size_t)-1 - 2 * sizeof(Block))
/* Small steps keep a process cheap to fork; large ones must fit sbrk's signed argument. */
#define SMALLEST_STEP 512
#define LARGEST_STEP 16384

static Block *free_list;

static Block *block_of(void *memory)
{
    return (Block *)((char *)memory - HEADER);
}

static Block *block_after(Block *block)
{
    return (Block *)((char *)block + block->size);
}

static size_t block_size_for(size_t size)
{
    size = (size + 2 * HEADER - 1) & ~(HEADER - 1);
    return size < sizeof(Block) ? sizeof(Block) : size;
}

static void merge_with_next(Block *block)
{
    Block *next = block->next;
    if (block_after(block) == next) {
        block->size += next->size;
        block->next = next->next;
    }
}

static void release(Block *block)
{
    Block *before = NULL, *after = free_list;
    while (after && after < block) {
        before = after;
        after = after->next;
    }
    block->next = after;
    merge_with_next(block);
    if (before) {
        before->next = block;
        merge_with_next(before);
    } else {
        free_list = block;
    }
}

/* Takes `size` from the front of the free block at `link`, or all of it if little would be left. */
static Block *take(Block **link, size_t size)
{
    Block *block = *link;
    size_t left = block->size - size;
    if (left < sizeof(Block)) {
        *link = block->next;
        return block;
    }
    Block *next = block->next;
    block->size = size;
    Block *rest = block_after(block);
    rest->size = left;
    rest->next = next;
    *link = rest;
    return block;
}

static bool grow_heap(size_t wanted)
{
    int step = wanted < LARGEST_STEP ? (wanted | (SMALLEST_STEP - 1)) + 1 : LARGEST_STEP;
    Block *block;
    while ((size_t)(block = (Block *)sbrk(step)) == (size_t)-1) {
        if (step == SMALLEST_STEP)
            return false;
        step = SMALLEST_STEP;
    }
    block->size = step;
    release(block);
    return true;
}

void *malloc(size_t size)
{
    if (size <= LARGEST) {
        size = block_size_for(size);
        size_t topmost;
        do {
            topmost = 0;
            for (Block **link = &free_list; *link; link = &(*link)->next) {
                topmost = (*link)->size;
                if (topmost >= size)
                    return &take(link, size)->next;
            }
        } while (grow_heap(size - topmost));
    }
    errno = ENOMEM;
    return NULL;
}

void free(void *memory)
{
    if (memory)
        release(block_of(memory));
}

void *calloc(size_t count, size_t size)
{
    if (count > 1 && size > LARGEST / count) {
        errno = ENOMEM;
        return NULL;
    }
    void *memory = malloc(count * size);
    return memory ? memset(memory, 0, count * size) : NULL;
}

/* Grows a block where it lies, into free space or the top of the heap. */
static bool extend(Block *block, size_t size)
{
    size_t extra = size - block->size;
    if (extra < sizeof(Block))
        extra = sizeof(Block);
    for (;;) {
        Block *end = block_after(block);
        Block **link = &free_list;
        while (*link && *link < end)
            link = &(*link)->next;
        size_t available = *link == end ? end->size : 0;
        if (available >= extra) {
            block->size += take(link, extra)->size;
            return true;
        }
        if ((char *)end + available != (char *)sbrk(0) || !grow_heap(extra - available))
            return false;
    }
}

static void shrink(Block *block, size_t size)
{
    size_t left = block->size - size;
    if (left >= sizeof(Block)) {
        block->size = size;
        block_after(block)->size = left;
        release(block_after(block));
    }
}

void *realloc(void *memory, size_t size)
{
    if (!memory || size > LARGEST)
        return malloc(size);
    Block *block = block_of(memory);
    size_t needed = block_size_for(size);
    if (needed <= block->size) {
        shrink(block, needed);
        return memory;
    }
    if (extend(block, needed))
        return memory;
    void *moved = malloc(size);
    if (moved) {
        memcpy(moved, memory, block->size - HEADER);
        release(block);
    }
    return moved;
}
