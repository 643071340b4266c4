#include <script.h>
#include <skip.h>
#include <string.h>
#include <unistd.h>

static Text word;

static bool word_is(const char *text)
{
    return word.chars[0] == text[0] && strcmp(word.chars, text) == 0;
}

/* Takes the first word of the next line that has one. */
static bool first_word(void)
{
    while (!script_word(&word)) {
        if (!script_next_line())
            return false;
    }
    return true;
}

static bool next_first_word(void)
{
    return script_next_line() && first_word();
}

static bool finish_line(void)
{
    script_next_line();
    return true;
}

bool skip_to_label(const char *label)
{
    script_seek(0, SEEK_SET);
    for (bool more = first_word(); more; more = next_first_word()) {
        if (word_is(":") && script_word(&word) && word_is(label))
            return finish_line();
    }
    return false;
}

/* Whether the line is `if ... then`, which needs an `endif` of its own. */
static bool opens_branch(void)
{
    if (!word_is("if"))
        return false;
    while (script_word(&word))
        continue;
    return word_is("then");
}

static BranchEnd skip_branch(int depth, bool stops_at_else)
{
    for (bool more = first_word(); more; more = next_first_word()) {
        if (word_is("else")) {
            if (depth == 0 && stops_at_else)
                return FOUND_ELSE;
            script_word(&word);
        }
        if (word_is("endif") && depth-- == 0) {
            finish_line();
            return FOUND_ENDIF;
        }
        depth += opens_branch();
    }
    return FOUND_NOTHING;
}

BranchEnd skip_then_part(void)
{
    return skip_branch(0, true);
}

bool skip_else_part(char **words)
{
    char **last = words;
    while (last[1])
        last++;
    bool is_else_if = words[1] && strcmp(words[1], "if") == 0 && strcmp(*last, "then") == 0;
    return skip_branch(is_else_if, false) == FOUND_ENDIF;
}

static bool skip_block(const char *opener, const char *closer, const char *value,
                       bool (*matches)(const char *label, const char *value))
{
    int depth = 0;
    for (bool more = first_word(); more; more = next_first_word()) {
        if (word_is(opener))
            depth++;
        else if (word_is(closer) && depth-- == 0)
            return finish_line();
        else if (matches && depth == 0 && word_is(":") && script_word(&word) &&
                 (word_is("default") || matches(word.chars, value)))
            return finish_line();
    }
    return false;
}

bool skip_to_case(const char *value, bool (*matches)(const char *label, const char *value))
{
    return skip_block("switch", "endsw", value, matches);
}

bool skip_past(const char *opener, const char *closer)
{
    return skip_block(opener, closer, NULL, NULL);
}
