/* Completing the name of a file or a command. */
#include <path.h>
#include <string.h>

#include "../process_state.h"
#include "line_editor.h"

typedef struct {
    const char *typed;
    char *common; /* how all the candidates so far start, or NULL */
    bool is_unique;
} Search;

static void consider(Search *search, const char *name)
{
    if (strncmp(name, search->typed, strlen(search->typed)) != 0 ||
        (name[0] == '.' && search->typed[0] != '.'))
        return;
    if (!search->common) {
        search->common = copy_string(name);
        search->is_unique = true;
    }
    char *common = search->common;
    for (; *common != '\0' && *common == *name; name++)
        common++;
    if (*common != *name)
        search->is_unique = false;
    while (common != search->common && continues_character(*common))
        common--;
    *common = '\0';
}

static void consider_files(Search *search, const char *directory)
{
    Listing listing;
    open_listing(&listing, directory);
    for (const char *name; (name = next_name(&listing)) != NULL;)
        consider(search, name);
    pop_undo();
}

static void consider_commands(Search *search)
{
    enum { LENGTH = sizeof FUNCTION_PREFIX - 1 };
    for (const Builtin *builtin = builtins; builtin->name; builtin++)
        consider(search, builtin->name);
    for (const Variable *variable = NULL; (variable = next_variable(variable)) != NULL;) {
        if (strncmp(name_of(variable), FUNCTION_PREFIX, LENGTH) == 0)
            consider(search, name_of(variable) + LENGTH);
    }
    const Value *path = value_of("shell.path");
    List directories = {0};
    if (path)
        list_value(path, &directories);
    for (int i = 0; i < directories.count; i++)
        consider_files(search, concatenate(directories.items[i], "/"));
}

/* The word that the text ends with, less its backslashes. */
static char *last_word(const char *text, size_t length, bool *is_first)
{
    char *word = allocate(length + 1), *to = word;
    *is_first = true;
    for (const char *c = text, *end = text + length; c != end; c++) {
        if (*c == '\\' && c + 1 != end) {
            *to++ = *++c;
        } else if (!is_a(SPECIAL, *c)) {
            *to++ = *c;
        } else {
            bool is_blank = *c == ' ' || *c == '\t';
            *is_first = is_blank ? *is_first && to == word : strchr(";|{\n", *c) != NULL;
            to = word;
        }
    }
    *to = '\0';
    return word;
}

const char *completion(const char *line, size_t length)
{
    bool is_first;
    const char *word = last_word(line, length, &is_first);
    Search search = {.typed = path_base(word)};
    const char *directory = arena_strndup(&scratch, word, search.typed - word);
    bool is_command = is_first && *directory == '\0';
    if (is_command)
        consider_commands(&search);
    else
        consider_files(&search, directory);
    if (!search.common || strlen(search.common) < strlen(search.typed))
        return "";
    const char *more = search.common + strlen(search.typed);
    if (*more != '\0')
        more = quote(more);
    if (!search.is_unique)
        return more;
    bool is_directory = !is_command && path_is_directory(concatenate(directory, search.common));
    return concatenate(more, is_directory ? "/" : " ");
}
