/* The pattern syntax of Software Tools, as a front end of regex.h.
 *
 * % start, $ end, ? any character, [a-z] and [~a-z] classes, * repetition, { } tags, @ escape.
 * A `delimiter` of 0 means that the source runs to its end.
 */
#pragma once
#include <regex.h>

/* Takes one character from `*source`, decoding @n, @t and @c. A last @ is itself. */
int swt_escaped(const char **source);
/* Returns where it stopped, or NULL, with `regex` as it was, if the syntax is bad. */
const char *swt_compile(Regex *regex, const char *source, int delimiter);
/* True if the pattern names the newline, and so must be shown lines that still have theirs. */
bool swt_sees_newline(const Regex *regex);
/* Rewrites a replacement for regex_substitute. Returns where it stopped. */
const char *swt_replacement(Text *result, const char *source, int delimiter, const Regex *regex);
/* Spells out a set such as a-z@n. Returns where it stopped. */
const char *swt_expand_set(Text *members, const char *source, int delimiter);
