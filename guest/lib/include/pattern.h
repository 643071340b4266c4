/* File-name patterns: `*`, `?` and `[a-z]`.
 *
 * A backslash marks the next character as quoted. A shell builds each word with pattern_add_quoted
 * for the characters that the user quoted (and for any literal backslash), then either expands
 * the word or strips the marks with pattern_unquote. All eight bits of a character are its own.
 */
#pragma once
#include <stdbool.h>
#include <strlist.h>
#include <text.h>

#define PATTERN_QUOTE '\\'

void pattern_add_quoted(Text *pattern, int c);
/* Strips the marks in place, and returns its argument. */
char *pattern_unquote(char *pattern);
bool pattern_has_wildcards(const char *pattern);

/* Matches the whole string; `/` and `.` are ordinary. An unclosed `[` matches nothing. */
bool pattern_match(const char *pattern, const char *s);

/* Adds the paths that match to `paths`, sorted. Wildcards work in every part of the path, but
 * never match a leading dot. Returns how many were added, or -1 if the first directory to be
 * searched would not open. */
int pattern_expand(const char *pattern, StringList *paths);
