/* Lists, pipelines and commands. Each function uses up the words that it is given. */
#include <ctype.h>
#include <string.h>

#include "shcvt.h"

#define MAX_NESTING 20

Document document;

static int nesting;

static void convert_pipeline(Words *words);

/* Takes the words up to the first of the `separators` that is outside parentheses. */
static Words take_until(Words *words, const char *separators)
{
    Words taken = *words;
    for (int depth = 0; !is_empty(words); words->next++) {
        if (depth == 0 && is_one_of(*words->next, separators))
            break;
        depth += at(words, "(") - at(words, ")");
    }
    taken.end = words->next;
    return taken;
}

static bool contains(Words words, const char *choices)
{
    take_until(&words, choices);
    return !is_empty(&words);
}

/* Like emit_words, but without the first blank. */
static void emit_command(Words *words)
{
    size_t start = out.length;
    emit_words(words);
    if (out.length > start) {
        memmove(out.chars + start, out.chars + start + 1, out.length - start);
        out.length--;
    }
}

static bool accept_parenthesis(Words *words, int c)
{
    char choices[] = {' ', '\\', c, ' ', '"', c, '"', ' ', '\'', c, '\'', ' ', '\0'};
    bool present = !is_empty(words) && is_one_of(*words->next, choices);
    words->next += present;
    return present;
}

/* Only finds its end, since test has the same grammar. */
static void skip_expression(Words *words)
{
    do {
        while (accept(words, "!") || accept_parenthesis(words, '('))
            continue;
        if (accept(words, "{")) {
            take_until(words, " } ");
            accept(words, "}");
        } else if (!is_empty(words)) {
            int length = is_one_of(*words->next, " -r -w -f -d -s -n -z ") ? 2 : 3;
            words->next = words->end - words->next < length ? words->end : words->next + length;
        }
        while (accept_parenthesis(words, ')'))
            continue;
    } while (accept(words, "-a") || accept(words, "-o"));
}

void convert_condition(Words *words)
{
    Words expression = *words;
    skip_expression(words);
    expression.end = words->next;
    Words rest = expression;
    bool negated = accept(&rest, "!");
    if (accept(&rest, "{")) {
        Words command = take_until(&rest, " } ");
        if (accept(&rest, "}") && is_empty(&rest)) {
            emit(negated ? "if " : "");
            convert_pipeline(&command);
            emit(negated ? "; then false; else true; fi" : "");
            return;
        }
    }
    if (contains(expression, " { "))
        warn("test cannot run a { command }");
    emit("test");
    emit_words(&expression);
}

static void convert_if(Words *words)
{
    emit("if ");
    convert_condition(words);
    emit("; then ");
    convert_pipeline(words);
    emit("; fi");
}

/* Takes the variable's name, and emits `name=`. */
static const char *start_assignment(Words *words)
{
    static char name[sizeof "PATH"];
    if (is_empty(words) || !islower(**words->next))
        refuse("not a variable");
    else
        strcpy(name, assigned_name(**words->next++));
    text_printf(&out, "%s=", name);
    return name;
}

static void convert_assignment(Words *words)
{
    const char *name = start_assignment(words);
    if (is_empty(words)) {
        refuse("it reads the command file");
    } else if (**words->next == '<') {
        text_printf(&out, "`(read %s; echo \"$%s\")", name, name);
        emit_words(words);
        emit("`");
    } else {
        emit_word(*words->next++);
        if (!is_empty(words)) {
            text_printf(&out, "; test -n \"$%s\" || { %s=", name, name);
            emit_word(*words->next);
            emit("; false; }");
        }
    }
}

static void convert_echo(Words *words)
{
    static Text arguments;
    size_t start = out.length;
    bool stopped = false;
    Words printed = take_until(words, " < > >> ");
    bool silent = is_empty(&printed) && words->end - words->next <= 2;
    for (; !is_empty(&printed) && !stopped; printed.next++) {
        emit(" ");
        stopped = emit_echo_word(*printed.next);
    }
    text_set(&arguments, text_string(&out) + start);
    text_truncate(&out, start);
    text_printf(&out, "echo%s%s", stopped || silent ? " -n" : "", arguments.chars);
    emit_words(words);
}

/* pump [+] [-[c]] [mark] */
static void convert_pump(Words *words)
{
    document.expected = true;
    document.marker = '$';
    text_set(&document.mark, "!");
    for (; !is_empty(words) && **words->next != '>'; words->next++) {
        const char *word = *words->next;
        if (*word == '+')
            document.strips_tabs = true;
        else if (*word == '-')
            document.marker = word[1] & 0377;
        else
            text_set(&document.mark, word);
    }
    text_printf(&out, "cat <<%s%s%s", document.strips_tabs ? "-" : "", document.marker ? "" : "\\",
                document.mark.chars);
    emit_words(words);
}

static void convert_opt(Words *words)
{
    if (accept(words, "-p") && !is_empty(words)) {
        emit("PS1=");
        emit_word(*words->next);
    } else {
        emit(!is_empty(words) && **words->next == '+' ? "set +x" : "set -x");
    }
}

static void convert_onintr(Words *words)
{
    if (is_empty(words) || at(words, "-"))
        emit(is_empty(words) ? "trap 2" : "trap '' 2");
    else
        refuse("a trap cannot go to a label");
}

static void convert_next(Words *words)
{
    if (is_empty(words))
        refuse("there is no going back to the terminal");
    emit(".");
    emit_words(words);
    emit("; exit");
}

static void convert_shift(Words *words)
{
    has_shifted = true;
    if (!is_empty(words) && !at(words, "1"))
        refuse("only the first argument can be shifted out");
    emit("shift");
}

static void convert_exit(Words *words)
{
    emit(is_empty(words) ? "exit 0" : "exit");
    emit_words(words);
}

static void convert_chdir(Words *words)
{
    emit("cd");
    emit_words(words);
}

static void convert_remark(Words *words)
{
    static Text text;
    text_set(&text, "");
    for (; !is_empty(words); words->next++)
        text_printf(&text, text.length > 0 ? " %s" : "%s", *words->next);
    emit_comment(text.chars);
}

static void convert_subshell(Words *words)
{
    Words list = take_until(words, " ) ");
    if (!accept(words, ")"))
        refuse("a parenthesis is not closed");
    emit("(");
    convert_list(&list);
    emit(")");
    emit_words(words);
}

static const struct {
    const char *name;
    void (*convert)(Words *arguments);
} converters[] = {
    {"=", convert_assignment}, {":", convert_remark},   {"(", convert_subshell},
    {"chdir", convert_chdir},  {"echo", convert_echo},  {"exit", convert_exit},
    {"next", convert_next},    {"opt", convert_opt},    {"onintr", convert_onintr},
    {"pump", convert_pump},    {"shift", convert_shift}, {"test", convert_condition},
};

static void convert_command(Words *words, bool is_piped_to)
{
    for (size_t i = 0; i < sizeof converters / sizeof *converters; i++) {
        if (accept(words, converters[i].name)) {
            converters[i].convert(words);
            return;
        }
    }
    if (at(words, "goto"))
        refuse("there is no goto");
    if (!is_empty(words) &&
        is_one_of(*words->next, " if else endif while end switch breaksw endsw "))
        refuse("it must stand at the start of a line, and in its own block");
    if (at(words, "expr") && contains(*words, " '&' \"&\" \\& '|' \"|\" \\| "))
        warn("& and | no longer work on bits");
    bool reads_script = at(words, "ed") && !is_piped_to && !contains(*words, " < <-- ");
    emit(is_empty(words) ? ":" : "");
    emit_command(words);
    if (reads_script) {
        document.expected = document.is_editor_script = true;
        text_set(&document.mark, "!ed");
        emit(" <<\\!ed");
    }
}

static void convert_stages(Words *words)
{
    for (bool is_piped_to = false;; is_piped_to = true) {
        Words stage = take_until(words, " | ");
        convert_command(&stage, is_piped_to);
        if (!accept(words, "|"))
            return;
        emit(" | ");
    }
}

/* Puts what has been emitted since `start` in backquotes. */
static void backquote(size_t start)
{
    static Text command;
    text_set(&command, out.chars + start);
    text_truncate(&out, start);
    emit("`");
    for (const char *c = command.chars; *c != '\0'; c++) {
        if (*c == '`' || (*c == '\\' && strchr("\\$`\n", c[1])))
            emit("\\");
        text_add(&out, *c);
    }
    emit("`");
}

static void convert_pipeline(Words *words)
{
    Words last = {words->end - 2, words->end};
    if (++nesting > MAX_NESTING) {
        refuse("it is nested too deeply");
    } else if (accept(words, "if")) {
        convert_if(words);
    } else if (words->end - words->next > 3 && strcmp(last.next[-1], "|") == 0 &&
               accept(&last, "=")) {
        start_assignment(&last);
        size_t start = out.length;
        words->end -= 3;
        convert_stages(words);
        backquote(start);
    } else {
        convert_stages(words);
    }
    nesting--;
}

static void convert_conjunction(Words *words)
{
    bool is_joined = contains(*words, " && ");
    for (;;) {
        Words pipeline = take_until(words, " && ");
        bool is_several = is_joined && (at(&pipeline, "next") || at(&pipeline, "="));
        emit(is_several ? "{ " : "");
        convert_pipeline(&pipeline);
        emit(is_several ? "; }" : "");
        if (!accept(words, "&&"))
            return;
        emit(" && ");
    }
}

/* In PWB && binds tighter than ||; for Bourne they are equals. */
static void convert_alternatives(Words *words)
{
    for (bool first = true;; first = false) {
        Words choice = take_until(words, " || ");
        bool grouped = !first && contains(choice, " && next = ");
        emit(grouped ? "{ " : "");
        convert_conjunction(&choice);
        emit(grouped ? "; }" : "");
        if (!accept(words, "||"))
            return;
        emit(" || ");
    }
}

void convert_list(Words *words)
{
    for (const char *separator = "";;) {
        while (accept(words, ";"))
            continue;
        if (is_empty(words))
            return;
        emit(separator);
        Words chain = take_until(words, " ; & ");
        convert_alternatives(&chain);
        bool background = accept(words, "&");
        emit(background ? " &" : "");
        separator = background ? " " : "; ";
    }
}
