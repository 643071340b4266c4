#include "job.h"

#include <message.h>
#include <stdlib.h>
#include <string.h>
#include <text.h>
#include <unistd.h>

#include "../files/files.h"
#include "../files/names.h"
#include "../files/text.h"
#include "../machine/conditions.h"
#include "../system/codes.h"
#include "../system/programs.h"
#include "../system/subsystem.h"
#include "interrupts.h"
#include "keyboard.h"
#include "screen.h"

#define INPUT_NAME "/etc/site84/input"
#define OUTPUT_NAME "/etc/site84/output"
#define ESCAPE 033
#define CHUNK 128               /* words */
#define MOST_READS_AT_END 1000 /* a program that goes on asking will never stop */

/* The shell looks among these before it looks for a file. */
static const char internal_commands[] =
    " arg args argsto case cd date day dbg declare declared drop dump echo elif else esac eval exit fi forget goto"
    " hist if index installation label line login_name nargs out primos quote repeat set sh shtrace stop substr"
    " take then time until vars vpsd when x ";

static Text command;
static const char *untyped = "";
static far_t prompting_frame;
static bool has_ended;

/* A line of the input, or as much of one as fits, with its top bits as in a file. */
static struct {
    char bytes[2 * CHUNK];
    int next, count;
    bool is_at_end;
} input;

void job_flush(void)
{
    for (int number = 1; number <= UNIT_COUNT; number++) {
        if (units[number] && units[number]->stream && (units[number]->access & WRITING)) {
            for (int blanks = subsystem_flush(number); blanks > 0; blanks--)
                write(STDOUT_FILENO, " ", 1);
            return;
        }
    }
}

static bool has_input(void)
{
    if (input.next < input.count)
        return true;
    if (input.is_at_end)
        return false;
    job_flush();
    attend_while_idle();
    int count = read(STDIN_FILENO, input.bytes, sizeof input.bytes);
    input.is_at_end = count <= 0;
    if (input.is_at_end)
        return false;
    for (int i = 0; i < count; i++)
        input.bytes[i] = (input.bytes[i] ^ TOP_BIT) & 0377;
    if (count & 1)
        input.bytes[count++] = 0;
    input.next = 0;
    input.count = count;
    return true;
}

static int read_input(far_t to, unsigned words, bool may_be_short, unsigned *done)
{
    input.next += input.next & 1;
    while (*done < words && !(may_be_short && *done)) {
        if (!has_input())
            return E_END_OF_FILE;
        unsigned span = (unsigned)(input.count - input.next) >> 1;
        if (span > words - *done)
            span = words - *done;
        far_pack(to + *done, input.bytes + input.next, span);
        input.next += 2 * span;
        *done += span;
    }
    return 0;
}

/* It can go back within the line in hand, or on to the end. */
static int move_input(long words)
{
    if (words > (input.count - input.next) / 2) {
        input.next = input.count;
        input.is_at_end = true;
        return E_END_OF_FILE;
    }
    if (-words > input.next / 2)
        return E_START_OF_FILE;
    input.next += 2 * (int)words;
    return 0;
}

static int write_output(far_t from, unsigned words)
{
    static struct decoder decoder;
    char bytes[2 * CHUNK];

    screen_flush();
    for (unsigned span; words; words -= span, from += span) {
        span = words < CHUNK ? words : CHUNK;
        far_unpack(from, bytes, span);
        if (!write_decoded(STDOUT_FILENO, &decoder, bytes, 2 * span))
            return code_of_errno();
    }
    return 0;
}

static int move_output(long words)
{
    return words > 0 ? E_END_OF_FILE : E_START_OF_FILE;
}

static int next_key(void)
{
    static int reads_at_end;

    if (*untyped) {
        is_muted = untyped[1] != '\0';
        return *untyped++ & 0377;
    }
    if (has_ended)
        log_out(1);
    while (has_input()) {
        if (input.bytes[input.next++])
            return input.bytes[input.next - 1] ^ TOP_BIT;
    }
    if (++reads_at_end == MOST_READS_AT_END) {
        say("primos: the terminal is still being read after the end of its input\n");
        log_out(1);
    }
    return NO_MORE_KEYS;
}

/* The shell sets an on-unit for QUIT$ whenever it takes a command from the terminal. The outermost shell does so first. */
static void notice_on_unit(far_t frame, far_t name)
{
    char text[NAME_SIZE];

    if (!prompting_frame && strcmp(get_text(name, strlen("QUIT$"), text, sizeof text), "QUIT$") == 0)
        prompting_frame = frame;
    else if (frame == prompting_frame && !*untyped)
        has_ended = is_muted = true;
}

static void type_quoted(const char *word)
{
    text_add(&command, '\'');
    for (; *word; word++) {
        if (*word == '\n')
            die(125, "primos: this shell cannot be given an argument with a newline in it");
        if ((*word < ' ' && *word != '\t') || *word == 0177)
            text_add(&command, ESCAPE);
        if (*word == '\'')
            text_append(&command, "'\"'\"'");
        else
            text_add(&command, *word);
    }
    text_add(&command, '\'');
}

static bool is_internal(const char *name)
{
    char word[NAME_MAX + 3] = " ";

    strlcpy(word + 1, name, NAME_MAX + 1);
    return strstr(internal_commands, strcat(to_small_letters(word), " ")) != NULL;
}

void job_start_bare(void)
{
    is_job = true;
    other_keyboard = next_key;
}

void job_start(char **words)
{
    static const struct stream input_stream = {read_input, NULL, move_input};
    static const struct stream output_stream = {NULL, write_output, move_output};
    static const struct named_stream streams[] = {{INPUT_NAME, &input_stream}, {OUTPUT_NAME, &output_stream}, {NULL, NULL}};

    if (strncmp(*words, "./", 2) == 0)
        *words += 2;
    if (is_internal(*words)) {
        type_quoted(home_directory);
        text_add(&command, '/');
    }
    for (; *words; words++) {
        type_quoted(*words);
        text_add(&command, ' ');
    }
    text_append(&command, INPUT_NAME "> >" OUTPUT_NAME "; stop -\n");
    untyped = text_string(&command);
    job_start_bare();
    is_muted = true;
    named_streams = streams;
    before_showing = on_reverting = job_flush; /* the Subsystem reverts an on-unit as each command ends */
    on_making_unit = notice_on_unit;
}
