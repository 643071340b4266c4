/* The commands that change the text within lines: s, t, j and v. */
#include "ed.h"

bool failed_substitutes_continue;
static Text work;

/* A command whose last delimiter is left off prints its result. */
static bool read_ending(int delimiter, bool *global)
{
    if (*cursor == '\0')
        return true;
    cursor += *cursor == delimiter;
    if (global)
        *global = accept('g');
    bool printing = accept('p');
    expect_end();
    return printing;
}

/* A lone & asks for the same as last time. */
static bool repeats_last(int delimiter, const Text *saved, const char *complaint)
{
    if (cursor[0] != '&' || (cursor[1] != delimiter && cursor[1] != '\0'))
        return false;
    if (!saved->chars)
        error(complaint);
    cursor++;
    return true;
}

/* The text may hold newlines, and so become several lines. */
static void replace(int line)
{
    buffer_replace(line, &work);
    adjust_names(line);
    last += current_line - line;
}

bool substitute(bool in_global)
{
    static Text replacement;
    bool global = false, matched = false;
    if (*cursor == '\0')
        cursor = "//&";
    int delimiter = *cursor++;
    read_pattern(delimiter);
    if (!repeats_last(delimiter, &replacement, "No saved replacement --- sorry"))
        cursor = swt_replacement(&replacement, cursor, delimiter, &pattern);
    bool printing = read_ending(delimiter, &global);
    default_range(current_line, current_line);
    for (int line = first; line <= last; line++) {
        if (regex_substitute(&pattern, buffer_line(line), replacement.chars, global, &work)) {
            replace(line);
            line = current_line;
            matched = true;
        }
    }
    if (!matched && !(in_global && failed_substitutes_continue))
        error("No match for pattern");
    return printing && matched;
}

bool translit(void)
{
    static Text from, to;
    static bool complement;
    static Transliteration how;
    if (*cursor == '\0')
        cursor = "//&";
    int delimiter = *cursor++;
    if (*cursor != delimiter) {
        complement = accept('~');
        cursor = swt_expand_set(&from, cursor, delimiter);
    } else if (!from.chars) {
        error("No saved character list -- sorry");
    }
    cursor += *cursor == delimiter;
    if (!repeats_last(delimiter, &to, "No saved character list -- sorry"))
        cursor = swt_expand_set(&to, cursor, delimiter);
    text_string(&to);
    bool printing = read_ending(delimiter, NULL);
    default_range(current_line, current_line);
    prepare_transliteration(&how, &from, complement, &to);
    for (int line = first; line <= last; line = current_line + 1) {
        text_set(&work, "");
        how.in_run = false;
        for (const char *s = text_string(buffer_line(line)); *s != '\0'; s++) {
            int c = transliterate(&how, *s);
            if (c != EOF)
                text_add(&work, c);
        }
        replace(line);
    }
    return printing;
}

bool join(void)
{
    static Text glue;
    if (*cursor == '\0' || ((*cursor | 040) == 'p' && cursor[1] == '\0'))
        cursor = "/ ";
    int delimiter = *cursor++;
    for (text_set(&glue, ""); *cursor != delimiter && *cursor != '\0';)
        text_add(&glue, swt_escaped(&cursor));
    bool printing = read_ending(delimiter, NULL);
    default_range(current_line - 1, current_line);
    text_set(&work, "");
    for (int line = first; line <= last; line++)
        text_printf(&work, "%s%s", line == first ? "" : glue.chars, text_string(buffer_line(line)));
    if (first < last)
        delete_lines(first + 1, last);
    replace(first);
    return printing;
}

void overlay(void)
{
    static Text added;
    expect_end();
    default_range(current_line, current_line);
    for (int line = first; line <= last; line++) {
        text_set(&work, text_string(buffer_line(line)));
        fputs(work.chars, stdout);
        if (!read_input(&added) || equal(added.chars, "."))
            return;
        text_append(&work, added.chars);
        replace(line);
    }
}
