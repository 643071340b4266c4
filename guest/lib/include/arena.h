/* Memory that is freed all at once, or back to a mark. A zeroed Arena is empty and ready. */
#pragma once
#include <stddef.h>

typedef struct {
    struct ArenaBlock *newest;
    size_t used; /* of the newest block */
} Arena;

/* A mark is the arena's state at some moment. */
typedef Arena ArenaMark;

/* Zeroed, and aligned for any type. */
void *arena_alloc(Arena *arena, size_t size);
char *arena_strdup(Arena *arena, const char *s);
/* Copies exactly `count` bytes and terminates them. */
char *arena_strndup(Arena *arena, const char *bytes, size_t count);

void arena_mark(const Arena *arena, ArenaMark *mark);
/* Frees everything allocated since the mark was taken. */
void arena_release(Arena *arena, const ArenaMark *mark);
void arena_free(Arena *arena);
