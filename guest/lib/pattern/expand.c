/* Expanding a pattern into paths, one part at a time, with one directory open at most. */
#include <dirent.h>
#include <pattern.h>
#include <string.h>
#include <sys/stat.h>

static void add_joined(StringList *paths, const char *prefix, const char *name, bool more)
{
    static Text path;
    text_set(&path, prefix);
    text_append(&path, name);
    if (more)
        text_add(&path, '/');
    strlist_add(paths, path.chars);
}

/* False if the directory would not open. */
static bool add_matches(StringList *paths, const char *prefix, const char *part, bool more)
{
    DIR *directory = opendir(*prefix != '\0' ? prefix : ".");
    if (!directory)
        return false;
    bool dot_is_explicit = part[*part == PATTERN_QUOTE] == '.';
    for (struct dirent *entry; (entry = readdir(directory)) != NULL;) {
        if ((entry->d_name[0] != '.' || dot_is_explicit) && pattern_match(part, entry->d_name))
            add_joined(paths, prefix, entry->d_name, more);
    }
    closedir(directory);
    return true;
}

/* Replaces each prefix with its continuations. False if a directory would not open. */
static bool extend(StringList *prefixes, char *part, bool wild, bool more)
{
    StringList longer = {0};
    bool opened = true;
    if (!wild)
        pattern_unquote(part);
    for (size_t i = 0; i < prefixes->count; i++) {
        if (!wild)
            add_joined(&longer, prefixes->items[i], part, more);
        else if (!add_matches(&longer, prefixes->items[i], part, more))
            opened = false;
    }
    strlist_free(prefixes);
    *prefixes = longer;
    return opened;
}

/* Copies the pattern's next part, and returns where it ends. A quoted slash parts names too. */
static const char *take_part(const char *pattern, Text *part)
{
    text_set(part, "");
    for (; *pattern != '\0' && *pattern != '/'; pattern++) {
        if (pattern[0] == PATTERN_QUOTE && pattern[1] == '/')
            continue;
        if (pattern[0] == PATTERN_QUOTE && pattern[1] != '\0')
            text_add(part, *pattern++);
        text_add(part, *pattern);
    }
    return pattern;
}

int pattern_expand(const char *pattern, StringList *paths)
{
    static Text part;
    StringList found = {0};
    bool wild, searched = false;
    strlist_add(&found, "");
    do {
        pattern = take_part(pattern, &part);
        wild = pattern_has_wildcards(part.chars);
        if (!extend(&found, part.chars, wild, *pattern == '/') && !searched)
            return -1;
        searched = searched || wild;
    } while (*pattern++ == '/');

    size_t first = paths->count;
    struct stat status;
    for (size_t i = 0; i < found.count; i++) {
        if (wild || stat(found.items[i], &status) == 0)
            strlist_add(paths, found.items[i]);
    }
    strlist_free(&found);
    strlist_sort(paths, first);
    return paths->count - first;
}
