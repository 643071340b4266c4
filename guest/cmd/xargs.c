/* xargs [-t] [-nN] [-lN] [-i[marker]] [-e[word]] [command [argument ...]] */
#include <ctype.h>
#include <message.h>
#include <process.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>
#include <sys/wait.h>
#include <text.h>

#define MAX_CHARACTERS 2048 /* of gathered words: exec's limit must hold the environment too */
#define STATUS_STOP 255     /* from the command */

static bool tracing;
static int word_limit, line_limit; /* 0 if there is none */
static const char *marker, *end_word = "_";

static char *default_command[] = {"echo", NULL};
static char **command = default_command;
static StringList gathered;
static size_t gathered_size;
static bool ran;
static int exit_status;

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

static void run(const StringList *words)
{
    for (size_t i = 0; tracing && i < words->count; i++)
        dprintf(2, "%s%c", words->items[i], i + 1 < words->count ? ' ' : '\n');
    int status = run_and_wait(words->items);
    int code = WEXITSTATUS(status);
    if (status == -1 || WIFSIGNALED(status) || code == STATUS_NOT_RUN || code == STATUS_STOP)
        die(1, "xargs: %s not executed or returned -1", words->items[0]);
    if (code != 0)
        exit_status = 1;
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
        die(1, "xargs: missing quote?: %s", word->chars);
    return at;
}

/* False once the end word is met. */
static bool gather_line(const char *at)
{
    static Text word;
    while (*(at += strspn(at, " \t")) != '\0') {
        at = take_word(at, &word);
        if (*end_word != '\0' && strcmp(word.chars, end_word) == 0)
            return false;
        if (gathered.count != 0 && gathered_size + word.length >= MAX_CHARACTERS)
            run_gathered();
        strlist_add(&gathered, word.chars);
        gathered_size += word.length + 1;
        if (marker || gathered.count == (size_t)word_limit)
            run_gathered();
    }
    return true;
}

static void read_option(int letter, const char *value)
{
    if (letter == 't')
        tracing = true;
    else if (letter == 'n' && atoi(value) > 0)
        word_limit = atoi(value);
    else if (letter == 'l')
        line_limit = atoi(value) > 0 ? atoi(value) : 1;
    else if (letter == 'i')
        marker = *value != '\0' ? value : "{}";
    else if (letter == 'e')
        end_word = value;
    else
        die(1, "xargs: bad option -%c%s", letter, value);
}

int main(int argc, char **argv)
{
    static Text line;
    int i = 1;
    for (; i < argc && argv[i][0] == '-' && argv[i][1] != '\0'; i++)
        read_option(argv[i][1], argv[i] + 2);
    if (i < argc)
        command = argv + i;
    for (int lines = 0; text_read_line(&line, stdin) && gather_line(line.chars);) {
        if (line_limit != 0 && line.length != 0 && ++lines >= line_limit && gathered.count != 0) {
            run_gathered();
            lines = 0;
        }
    }
    if (gathered.count != 0 || (!ran && !marker))
        run_gathered();
    return exit_status;
}
