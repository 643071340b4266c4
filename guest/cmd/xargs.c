/* xargs [-t] [-p] [-x] [-sN] [-nN] [-lN] [-i[marker]] [-e[word]] [command [argument ...]]
 * Only PWB had this. */
#include <ctype.h>
#include <edition.h>
#include <fcntl.h>
#include <message.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>
#include <sys/wait.h>
#include <text.h>
#include <unistd.h>

/* Of a command, with a byte to end each word. Exec's limit must hold the environment too. */
#define DEFAULT_SIZE (PWB ? 470 : 2048)
#define STATUS_STOP 255 /* from the command */

static bool tracing, exact;
static int terminal = -1;          /* where -p asks */
static int word_limit, line_limit; /* 0 if there is none */
static size_t size_limit = DEFAULT_SIZE;
static bool size_given;
static const char *marker, *end_word = "_";

static char *default_command[] = {"/bin/echo", NULL};
static char **command = default_command;
static StringList gathered;
static size_t command_size, gathered_size;
static bool ran;

static void add_with_marker_replaced(StringList *list, const char *word)
{
    Text text = {0};
    for (const char *place; (place = strstr(word, marker)) != NULL; word = place + strlen(marker)) {
        text_append_bytes(&text, word, place - word);
        text_append(&text, gathered.items[0]);
    }
    text_append(&text, word);
    strlist_add(list, text.chars);
    text_free(&text);
}

static bool is_confirmed(void)
{
    static Text answer;
    dprintf(2, "?...");
    if (!text_read_shared_line(&answer, terminal))
        exit(0);
    return *text_string(&answer) == 'y';
}

static void run(const StringList *words)
{
    for (size_t i = 0; tracing && i < words->count; i++)
        dprintf(2, "%s ", words->items[i]);
    if (terminal >= 0 && !is_confirmed())
        return;
    if (terminal < 0 && tracing)
        dprintf(2, "\n");
    int status = run_child(words->items, report_not_run, STATUS_STOP);
    if (status == -1 || WIFSIGNALED(status) || WEXITSTATUS(status) == STATUS_STOP)
        die(1, "%s not executed or returned -1", words->items[0]);
}

static void run_gathered(void)
{
    StringList words = {0};
    for (char **word = command; *word; word++) {
        if (marker)
            add_with_marker_replaced(&words, *word);
        else
            strlist_add(&words, *word);
    }
    for (size_t i = 0; !marker && i < gathered.count; i++)
        strlist_add(&words, gathered.items[i]);
    run(&words);
    strlist_free(&words);
    strlist_free(&gathered);
    gathered_size = 0;
    ran = true;
}

/* Quotes and backslashes protect blanks. With -i the whole line is one word. */
static const char *take_word(const char *at, Text *word)
{
    int quote = 0;
    text_set(word, "");
    for (; *at != '\0' && (quote != 0 || marker || !isblank(*at)); at++) {
        if (*at == quote)
            quote = 0;
        else if (quote == 0 && (*at == '"' || *at == '\''))
            quote = *at;
        else
            text_add(word, quote == 0 && *at == '\\' && at[1] != '\0' ? *++at : *at);
    }
    if (quote != 0)
        die(1, "missing quote?: %s", word->chars);
    return at;
}

/* A line of -l or -i is never parted, and is refused only if a size was asked for. */
static void make_room(size_t size)
{
    if (command_size + gathered_size + size <= size_limit)
        return;
    bool whole_lines = marker || line_limit != 0;
    if (exact || (whole_lines && size_given))
        die(1, "arg list too long");
    if (gathered.count != 0 && !whole_lines)
        run_gathered();
}

/* False once the end word is met. */
static bool gather_line(const char *at)
{
    static Text word;
    while (*(at += strspn(at, " \t")) != '\0') {
        at = take_word(at, &word);
        if (*end_word != '\0' && strcmp(word.chars, end_word) == 0)
            return false;
        make_room(word.length + 1);
        strlist_add(&gathered, word.chars);
        gathered_size += word.length + 1;
        if (marker || gathered.count == (size_t)word_limit)
            run_gathered();
    }
    return true;
}

/* Of -n, -l and -i, the last one counts. */
static void read_grouping(int letter, const char *value)
{
    int number = atoi(value);
    if (letter == 'n' && number <= 0)
        die(1, "#args must be positive int: -n%s", value);
    word_limit = letter == 'n' ? number : 0;
    line_limit = letter != 'l' ? 0 : number > 0 ? number : 1;
    marker = letter != 'i' ? NULL : *value != '\0' ? value : "{}";
}

static void read_option(int letter, const char *value)
{
    if (letter == 't' || letter == 'p') {
        tracing = true;
        if (letter == 'p' && (terminal = open("/dev/tty", O_RDONLY)) < 0)
            die(1, "can't read from tty for -p");
    } else if (letter == 's') {
        size_given = true;
        size_limit = atoi(value);
        if (size_limit == 0 || size_limit > DEFAULT_SIZE)
            die(1, "0 < max-line-size <= %d: -s%s", DEFAULT_SIZE, value);
    } else if (letter == 'x') {
        exact = true;
    } else if (letter == 'e') {
        end_word = value;
    } else if (strchr("nli", letter)) {
        read_grouping(letter, value);
    } else {
        die(1, "unknown option: -%c%s", letter, value);
    }
}

/* A blank at its end carries a line on to the next. */
static bool ends_a_line(const Text *line)
{
    return line->length != 0 && !isblank(line->chars[line->length - 1]);
}

int main(int argc, char **argv)
{
    static Text line;
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0'; i++)
        read_option(argv[i][1], argv[i] + 2);
    if (i < argc)
        command = argv + i;
    for (char **word = command; *word; word++)
        command_size += strlen(*word) + 1;
    for (int lines = 0; text_read_line(&line, stdin) && gather_line(line.chars);) {
        if (line_limit != 0 && ends_a_line(&line) && ++lines >= line_limit) {
            run_gathered();
            lines = 0;
        }
    }
    if (gathered.count != 0 || (!ran && !marker && word_limit == 0 && line_limit == 0))
        run_gathered();
    return 0;
}
