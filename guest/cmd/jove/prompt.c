/* Questions on the bottom row. */
#include "jove.h"
#include <ctype.h>
#include <stdio.h>
#include <string.h>

char **named_files;

static void show_question(const char *question, const char *answer)
{
    char line[ROW_SIZE];
    snprintf(line, sizeof line, "%s%s", question, answer);
    move_cursor(MESSAGE_ROW, show_text(MESSAGE_ROW, line));
}

/* Puts the next or the previous of the command line's files in the answer. */
static void cycle_files(char *answer, int *index, bool forwards)
{
    int count = 0;
    while (named_files[count])
        count++;
    if (count == 0)
        return;
    *index = forwards ? (*index + 1) % count : (*index <= 0 ? count : *index) - 1;
    strlcpy(answer, named_files[*index], ANSWER_SIZE);
}

static void edit_answer(char *answer, int key)
{
    size_t length = strlen(answer);
    if (key == RUBOUT || key == '\b') {
        while (length != 0 && (answer[--length] & 0300) == 0200)
            continue;
    } else if (key == CONTROL('U')) {
        length = 0;
    } else if (key == CONTROL('Q') || key == '\t' || (key >= ' ' && key <= 0377)) {
        int c = key == CONTROL('Q') ? read_byte() : key;
        if (length + 1 < ANSWER_SIZE)
            answer[length++] = c;
    }
    answer[length] = '\0';
}

bool ask(const char *question, char answer[ANSWER_SIZE], bool wants_file)
{
    int file_index = -1;
    for (*answer = '\0';;) {
        show_question(question, answer);
        int key = read_key();
        if (key == '\r' || key == '\n' || key == CONTROL('S') || key == CONTROL('R'))
            return true;
        if (key == CONTROL('G') || key == CONTROL('C'))
            return false;
        if (wants_file && (key == CONTROL('N') || key == KEY_DOWN || key == CONTROL('P') || key == KEY_UP))
            cycle_files(answer, &file_index, key == CONTROL('N') || key == KEY_DOWN);
        else
            edit_answer(answer, key);
    }
}

int ask_key(const char *question, const char *choices)
{
    if (question)
        show_question(question, "");
    for (;;) {
        int key = read_key();
        if (key == CONTROL('G') || key == CONTROL('C'))
            return 0;
        if (key > 0 && key <= RUBOUT && strchr(choices, tolower(key)))
            return tolower(key);
    }
}

bool confirm(const char *question)
{
    return ask_key(question, "yn") == 'y';
}
