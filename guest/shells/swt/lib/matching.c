#include <tool.h>

void compile_or_die(Regex *regex, const char *pattern, const char *complaint)
{
    if (!swt_compile(regex, pattern, 0))
        die(1, "%s", complaint);
}

bool line_matches(Regex *regex, Text *line)
{
    if (!swt_sees_newline(regex))
        return regex_matches(regex, line);
    text_add(line, '\n');
    bool matches = regex_matches(regex, line);
    text_truncate(line, line->length - 1);
    return matches;
}
