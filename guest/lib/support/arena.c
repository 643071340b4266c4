#include <alloc.h>
#include <arena.h>
#include <stdlib.h>
#include <string.h>

#define BLOCK_SIZE 500
#define ALIGNMENT sizeof(void *)

/* Its memory follows it. */
typedef struct ArenaBlock {
    struct ArenaBlock *older;
    size_t size;
} ArenaBlock;

static void add_block(Arena *arena, size_t size)
{
    if (size < BLOCK_SIZE)
        size = BLOCK_SIZE;
    ArenaBlock *block = xmalloc(sizeof *block + size);
    block->older = arena->newest;
    block->size = size;
    arena->newest = block;
    arena->used = 0;
}

static void *take(Arena *arena, size_t size)
{
    if (size > (size_t)-1 - sizeof(ArenaBlock) - ALIGNMENT)
        out_of_memory();
    size = (size + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
    if (!arena->newest || size > arena->newest->size - arena->used)
        add_block(arena, size);
    char *memory = (char *)(arena->newest + 1) + arena->used;
    arena->used += size;
    return memory;
}

void *arena_alloc(Arena *arena, size_t size)
{
    return memset(take(arena, size), 0, size);
}

char *arena_strndup(Arena *arena, const char *bytes, size_t count)
{
    char *copy = memcpy(take(arena, count + 1), bytes, count);
    copy[count] = '\0';
    return copy;
}

char *arena_strdup(Arena *arena, const char *s)
{
    return arena_strndup(arena, s, strlen(s));
}

void arena_mark(const Arena *arena, ArenaMark *mark)
{
    *mark = *arena;
}

void arena_release(Arena *arena, const ArenaMark *mark)
{
    while (arena->newest != mark->newest) {
        ArenaBlock *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
    arena->used = mark->used;
}

void arena_free(Arena *arena)
{
    static const ArenaMark empty = {NULL, 0};
    arena_release(arena, &empty);
}
