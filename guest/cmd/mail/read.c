/* Showing letters one by one, and disposing of them. */
#include <alloc.h>
#include <fcntl.h>
#include <fdio.h>
#include <message.h>
#include <privileged.h>
#include <process.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "mail.h"

#define BLOCK_SIZE 512

typedef struct {
    off_t start, text, end; /* the text follows the postmark */
    bool deleted;
} Letter;

static const char *mailbox_name;
static int mailbox;
static Letter *letters;
static int letter_count;
static volatile bool interrupted;

static void note_interrupt(int number)
{
    signal(number, note_interrupt);
    interrupted = true;
}

static void find_letters(FILE *file)
{
    Text line = {0};
    for (off_t place = 0; text_read_line(&line, file); letters[letter_count - 1].end = place) {
        off_t start = place;
        place += line.length + 1;
        if (is_postmark(&line) || letter_count == 0) {
            letters = xresize(letters, letter_count + 1, sizeof *letters);
            letters[letter_count++] = (Letter){start, place, place, false};
        }
    }
}

static bool copy_range(off_t from, off_t end, int to)
{
    char block[BLOCK_SIZE];
    lseek(mailbox, from, SEEK_SET);
    for (int count; from < end && !interrupted; from += count) {
        count = read(mailbox, block, end - from < BLOCK_SIZE ? end - from : BLOCK_SIZE);
        if (count == 0)
            break;
        if (count < 0 || !write_all(to, block, count))
            return false;
    }
    return !interrupted;
}

static bool save(const Letter *letter, bool with_postmark, const char *path)
{
    if (*path == '\0')
        path = "mbox";
    int fd = open_to_append(path);
    off_t start = with_postmark ? letter->start : letter->text;
    bool good = fd >= 0 && copy_range(start, letter->end, fd);
    if (!good)
        complain("mail: cannot append to %s", path);
    close(fd);
    return good;
}

static int run_shell(char *command)
{
    char *argv[] = {"sh", "-c", command, NULL};
    return run_and_wait(argv);
}

static bool forward(const Letter *letter, char *person)
{
    char *argv[] = {"mail", person, NULL};
    int copy = open_temporary("/tmp"), terminal = dup(STDIN_FILENO);
    bool good = *person != '\0' && copy_range(letter->start, letter->end, copy);
    lseek(copy, 0, SEEK_SET);
    dup2(copy, STDIN_FILENO);
    good = good && run_and_wait(argv) == 0;
    dup2(terminal, STDIN_FILENO);
    close(terminal);
    close(copy);
    return good;
}

/* Keeps the letters that were not deleted, and any that have come meanwhile. */
static int write_back(void)
{
    bool changed = false, good = true;
    for (int i = 0; i < letter_count; i++)
        changed = changed || letters[i].deleted;
    if (!changed)
        return 0;
    ignore_interruptions();
    interrupted = false;
    int kept = open_temporary("/tmp");
    for (int i = 0; good && i < letter_count; i++)
        good = letters[i].deleted || copy_range(letters[i].start, letters[i].end, kept);
    off_t known = letters[letter_count - 1].end, size = lseek(mailbox, 0, SEEK_END);
    if (size > known)
        write_string(STDOUT_FILENO, "new mail arrived\n");
    good = good && copy_range(known, size, kept) && lseek(kept, 0, SEEK_SET) == 0;
    if (!good || copy_descriptor(kept, creat(mailbox_name, 0644)) != COPY_DONE)
        die(1, "mail: can't rewrite %s", mailbox_name);
    return 0;
}

enum { BACK = -1, AGAIN, ONWARD, ASK, QUIT, ABANDON };

static int obey(char *request, Letter *letter)
{
    char *argument = *request != '\0' ? request + 1 + strspn(request + 1, " \t") : request;
    switch (*request) {
    case '\0':
    case '+':
    case 'n':
        return ONWARD;
    case 'p':
        return AGAIN;
    case '-':
    case '^':
        return BACK;
    case 'd':
        letter->deleted = true;
        return *argument == 'q' ? QUIT : ONWARD;
    case 's':
    case 'w':
    case 'm':
        if (*request == 'm' ? !forward(letter, argument) : !save(letter, *request == 's', argument))
            return ASK;
        letter->deleted = true;
        return ONWARD;
    case 'q':
        return QUIT;
    case 'x':
        return ABANDON;
    case '!':
        run_shell(argument);
        write_string(STDOUT_FILENO, "!\n");
        return ASK;
    default:
        write_string(STDOUT_FILENO,
                     "usage: newline p - d s [file] w [file] m person !command q x\n");
        return ASK;
    }
}

static int ask(Letter *letter)
{
    static Text request;
    int answer = ASK;
    while (answer == ASK) {
        write_string(STDOUT_FILENO, interrupted ? "\n? " : "? ");
        interrupted = false;
        if (text_read_shared_line(&request, STDIN_FILENO))
            answer = obey(text_string(&request), letter);
        else if (!interrupted)
            answer = QUIT;
    }
    return answer;
}

int read_mail(const Reading *how)
{
    FILE *file = fopen(mailbox_name = how->mailbox, "r");
    if (file)
        find_letters(file);
    if (letter_count == 0) {
        puts("No mail.");
        return 0;
    }
    mailbox = open(mailbox_name, O_RDONLY);
    if (!how->interrupt_quits && !how->print_all && signal(SIGINT, SIG_IGN) != SIG_IGN)
        signal(SIGINT, note_interrupt);
    for (int seen = 0, answer; seen < letter_count; seen = seen + answer < 0 ? 0 : seen + answer) {
        Letter *letter = &letters[how->oldest_first ? seen : letter_count - 1 - seen];
        copy_range(letter->start, letter->end, STDOUT_FILENO);
        answer = how->print_all ? ONWARD : ask(letter);
        if (answer == ABANDON)
            return 0;
        if (answer == QUIT)
            break;
    }
    return write_back();
}
