/* Finding the files that a pattern matches, one component of the path at a time. */
#include <dirent.h>
#include <path.h>
#include <stdlib.h>
#include <string.h>

#include "glob.h"
#include "process_state.h"

static List *found;

static void search(const char *path, const Piece *pattern);

static bool has_slash(const Piece *piece)
{
    if (piece->kind == LITERAL)
        return strchr(piece->text, '/') != NULL;
    for (const Piece *each = piece->kind == CHOICE ? piece->alternatives : NULL; each;
         each = each->next) {
        if (has_slash(each))
            return true;
    }
    return false;
}

static bool is_fixed(const Piece *piece)
{
    return piece->kind == LITERAL && !piece->optional && !piece->repeated;
}

static Piece *copy_before(const Piece *piece, const Piece *next)
{
    Piece *copy = allocate(sizeof *copy);
    *copy = *piece;
    copy->next = (Piece *)next;
    return copy;
}

/* A copy of the pattern in which `tail` takes the place of `end` and all that follows it. */
static Piece *with_tail(const Piece *pattern, const Piece *end, const Piece *tail)
{
    Piece *first = (Piece *)tail, **link = &first;
    for (; pattern != end; pattern = pattern->next) {
        if (pattern->kind == LITERAL && pattern->width == 0)
            continue;
        *link = copy_before(pattern, tail);
        link = &(*link)->next;
    }
    return first;
}

static Piece *literal_before(const char *text, size_t width, const Piece *next)
{
    Piece literal = {.kind = LITERAL, .text = arena_strndup(&scratch, text, width), .width = width};
    return width == 0 ? (Piece *)next : copy_before(&literal, next);
}

/* Whether this piece yields a slash is open, so each way of settling that is searched in turn. */
static void search_each_way(const char *path, const Piece *pattern, const Piece *piece)
{
    Piece *once = copy_before(piece, piece->next);
    if (piece->optional)
        search(path, with_tail(pattern, piece, piece->next));
    if (piece->repeated) {
        once->next = copy_before(piece, piece->next);
        once->next->optional = true;
    }
    once->optional = once->repeated = false;
    if (piece->kind == LITERAL) {
        search(path, with_tail(pattern, piece, once));
        return;
    }
    for (const Piece *each = piece->alternatives; each; each = each->next)
        search(path, with_tail(pattern, piece, copy_before(each, once->next)));
}

/* The one name that a component stands for, or NULL if it has wildcards. */
static const char *fixed_name(const Piece *component)
{
    const char *name = "";
    for (; component; component = component->next) {
        if (!is_fixed(component))
            return NULL;
        name = concatenate(name, component->text);
    }
    return name;
}

static void list_matches(const char *path, const Piece *component, List *names)
{
    const char *name = fixed_name(component);
    if (name) {
        list_add(names, name);
        return;
    }
    bool dot_is_written = component->kind == LITERAL && component->text[0] == '.';
    Listing listing;
    open_listing(&listing, path);
    while ((name = next_name(&listing)) != NULL) {
        if ((*name != '.' || dot_is_written) && matches_whole(component, name))
            list_add(names, copy_string(name));
    }
    pop_undo();
}

/* `path` is empty or ends with a slash. */
static void search(const char *path, const Piece *pattern)
{
    check_stack();
    const Piece *piece = pattern;
    while (piece && !has_slash(piece))
        piece = piece->next;
    if (piece && !is_fixed(piece)) {
        search_each_way(path, pattern, piece);
        return;
    }
    const Piece *last = NULL, *rest = NULL;
    if (piece) {
        const char *slash = strchr(piece->text, '/');
        last = literal_before(piece->text, slash - piece->text, NULL);
        rest = literal_before(slash + 1, strlen(slash + 1), piece->next);
    }
    List names = {0};
    list_matches(path, with_tail(pattern, piece, last), &names);
    for (int i = 0; i < names.count; i++) {
        char *parts[] = {(char *)path, names.items[i], "/"};
        char *longer = join(parts, piece ? 3 : 2, "");
        if (piece && path_is_directory(longer))
            search(longer, rest);
        else if (!piece && *longer != '\0' && access(real_path(longer), F_OK) == 0)
            list_add(found, longer);
    }
}

static int in_byte_order(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

bool glob(const char *pattern, List *paths)
{
    List all = {0};
    found = &all;
    search("", compile_pattern(pattern));
    qsort(all.items, all.count, sizeof *all.items, in_byte_order);
    list_reserve(paths, all.count);
    for (int i = 0; i < all.count; i++) {
        if (i == 0 || strcmp(all.items[i], all.items[i - 1]) != 0)
            list_add(paths, all.items[i]);
    }
    return all.count != 0;
}
