/* shcvt file */
#include <message.h>
#include <path.h>
#include <string.h>
#include <unistd.h>

#include "shcvt.h"

#define MAX_BLOCKS 50

typedef enum { NO_BLOCK, IF, WHILE, SWITCH } BlockKind;

typedef struct {
    BlockKind kind;
    bool is_bare;       /* it has no command yet, and Bourne's shell wants one */
    bool in_arm;        /* SWITCH: a label has come, and no breaksw since */
    bool arm_goes_away; /* SWITCH: the arm's last command does not return */
} Block;

static const char *input_name;
static FILE *input, *output;
static Text line, labels; /* labels: those of a switch that wait for their first command */
static Text label_indent;
static long line_number, lines_read;
static bool refused;
static Block blocks[MAX_BLOCKS], *block = blocks;

static const char *statement(void)
{
    return text_string(&line) + strspn(text_string(&line), " \t");
}

void warn(const char *reason)
{
    static long last_named;
    if (last_named != line_number)
        complain("shcvt: %s: line %ld: %s: %s", input_name, line_number, statement(), reason);
    last_named = line_number;
}

void refuse(const char *reason)
{
    warn(reason);
    refused = true;
}

static bool read_line(Text *text)
{
    lines_read++;
    return text_read_line(text, input);
}

static bool is_continued(void)
{
    size_t backslashes = 0;
    while (backslashes < line.length && line.chars[line.length - 1 - backslashes] == '\\')
        backslashes++;
    return backslashes % 2 != 0;
}

static bool read_statement(void)
{
    static Text more;
    line_number = lines_read + 1;
    if (!read_line(&line))
        return false;
    while (is_continued() && read_line(&more)) {
        line.chars[line.length - 1] = ' ';
        text_append(&line, text_string(&more));
    }
    return true;
}

/* Writes what has been emitted, indented as the line was. */
static void write_out(void)
{
    fwrite(text_string(&line), 1, statement() - text_string(&line), output);
    text_write_line(&out, output);
    text_set(&out, "");
}

static void emit_document_line(const char *s)
{
    while (*s != '\0') {
        int c = *s++ & 0377;
        if (document.marker && c == document.marker) {
            s = emit_variable(s);
            continue;
        }
        if (document.marker && c == '\\' && (*s & 0377) == document.marker)
            c = *s++ & 0377;
        if (document.marker && strchr("\\$`", c))
            emit("\\");
        text_add(&out, c);
    }
}

static void copy_document(void)
{
    for (bool ended = false; !ended && read_line(&line);) {
        const char *text = text_string(&line);
        line_number = lines_read;
        size_t margin = document.strips_tabs ? strspn(text, "\t") : 0;
        if (strcmp(text + margin, document.mark.chars) == 0)
            break;
        emit_document_line(text);
        text_write_line(&out, output);
        text_set(&out, "");
        ended = document.is_editor_script && strcmp(text, "q") == 0;
    }
    text_write_line(&document.mark, output);
}

static void open_block(BlockKind kind)
{
    if (++block == blocks + MAX_BLOCKS)
        die(1, "shcvt: %s: line %ld: nested too deeply", input_name, line_number);
    *block = (Block){kind, kind != SWITCH, false, false};
}

static void end_part(const char *keyword)
{
    emit(block->is_bare ? ":; " : "");
    emit(keyword);
}

static void close_block(void)
{
    end_part(block->kind == IF ? "fi" : block->kind == WHILE ? "done" : "esac");
    block--;
}

static void write_labels(void)
{
    if (labels.length > 0)
        fprintf(output, "%s%s)\n", text_string(&label_indent), labels.chars);
    text_clear(&labels);
}

static void convert_label(Words *words)
{
    if (block->in_arm && labels.length == 0) {
        if (!block->arm_goes_away) {
            warn("a case cannot fall into the next");
            emit_comment(statement());
            emit(" ");
        }
        emit(";;");
        write_out();
    }
    if (accept(words, "default"))
        emit("*");
    else
        emit_word(*words->next);
    text_printf(&labels, labels.length > 0 ? "|%s" : "%s", out.chars);
    text_clear(&label_indent);
    text_append_bytes(&label_indent, line.chars, statement() - line.chars);
    block->in_arm = true;
    block->arm_goes_away = false;
}

static void convert_while(Words *words)
{
    emit("while ");
    if (is_empty(words)) {
        emit("false");
    } else if (words->next + 1 == words->end) {
        emit("test -n ");
        emit_single_word(*words->next);
    } else {
        convert_condition(words);
    }
    emit("; do");
    open_block(WHILE);
}

static void convert_statement(Words *words)
{
    block->is_bare = false;
    block->arm_goes_away = is_one_of(*words->next, " break continue exit goto next ");
    if (strcmp(words->end[-1], "then") == 0 && accept(words, "if")) {
        emit("if ");
        convert_condition(words);
        emit("; then");
        open_block(IF);
    } else if (accept(words, "while")) {
        convert_while(words);
    } else if (accept(words, "switch")) {
        emit("case ");
        emit_word(is_empty(words) ? "''" : *words->next);
        emit(" in");
        open_block(SWITCH);
    } else {
        size_t start = out.length;
        convert_list(words);
        if (refused) {
            text_truncate(&out, start);
            emit_comment(statement());
            document.expected = false;
        }
    }
}

/* False if there is nothing to write yet. */
static bool convert_line(Words *words)
{
    static const char *const closers[] = {"", "endif", "end", "endsw"};
    if (block->kind == SWITCH && words->end - words->next > 1 && accept(words, ":")) {
        convert_label(words);
        return false;
    }
    write_labels();
    if (accept(words, closers[block->kind])) {
        close_block();
    } else if (block->kind == IF && accept(words, "else")) {
        end_part(is_empty(words) ? "else" : "else ");
        block->is_bare = true;
        if (!is_empty(words))
            convert_statement(words);
    } else if (block->kind == SWITCH && !block->in_arm) {
        return false; /* no switch ever runs it */
    } else if (block->kind == SWITCH && accept(words, "breaksw")) {
        emit(";;");
        block->in_arm = false;
    } else {
        convert_statement(words);
    }
    return true;
}

static void convert_file(void)
{
    while (read_statement()) {
        Words words;
        refused = document.expected = document.is_editor_script = document.strips_tabs = false;
        document.marker = 0;
        text_set(&out, "");
        if (!split_line(line.chars ? line.chars : "", &words)) {
            if (*statement() != ':')
                warn("a quote is not closed");
            emit_comment(statement());
        } else if (!is_empty(&words) && !convert_line(&words)) {
            continue;
        }
        write_out();
        if (document.expected)
            copy_document();
    }
    text_set(&line, "");
    text_set(&out, "");
    write_labels();
    while (block > blocks) {
        warn("an endif, end or endsw is missing");
        close_block();
        write_out();
    }
}

int main(int argc, char **argv)
{
    struct stat status;
    Text name = {0};
    if (argc != 2)
        die(1, "usage: shcvt file");
    input_name = argv[1];
    if (stat(input_name, &status) < 0 || S_ISDIR(status.st_mode) ||
        !(input = fopen(input_name, "r")))
        die(1, "shcvt: cannot open %s", input_name);
    text_printf(&name, "%s.b", path_base(input_name));
    if (name.length > NAME_MAX)
        die(1, "shcvt: the name %s would be too long", name.chars);
    if ((output = fopen(name.chars, "w")) == NULL)
        die(1, "shcvt: cannot create %s", name.chars);
    chmod(name.chars, (status.st_mode & 0777) | S_IWRITE);
    convert_file();
    if (fclose(output) != 0)
        die(1, "shcvt: cannot write %s", name.chars);
    return 0;
}
