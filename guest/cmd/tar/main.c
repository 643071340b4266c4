/* tar key [tape] [blocking] [name ...] */
#include "tar.h"
#include <fcntl.h>
#include <message.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

Options options = {.keeps_dates = true};

static char drive[] = "/dev/mt1";
static const char *tape_name = drive;
static int action;

static _Noreturn void usage(void)
{
    die(1, "tar: usage  tar -{txru}[cvfblm] [tapefile] [blocksize] file1 file2...");
}

bool confirmed(int letter, const Header *header)
{
    if (!options.asks)
        return true;
    printf("%c ", letter);
    if (options.verbose)
        print_member_details(&header->details, 7);
    printf("%s: ", header->path);
    fflush(stdout);
    return read_yes();
}

/* Returns the arguments that it has not used. */
static char **read_key_letter(int letter, char **arguments)
{
    if ((letter == 'f' || letter == 'b') && !*arguments)
        usage();
    if (strchr("crutx", letter)) {
        action = action == 'c' ? action : letter;
    } else if (letter == 'f') {
        tape_name = *arguments++;
    } else if (letter == 'b') {
        options.blocking = atoi(*arguments++);
        if (options.blocking < 1 || options.blocking > MOST_BLOCKING)
            die(1, "Invalid blocksize. (Max %d)", MOST_BLOCKING);
    } else if (letter >= '0' && letter <= '7') {
        drive[sizeof drive - 2] = letter;
    } else if (!strchr("-vwml", letter)) {
        complain("tar: %c: unknown option", letter);
        usage();
    }
    options.verbose |= letter == 'v';
    options.asks |= letter == 'w';
    options.keeps_dates &= letter != 'm';
    options.wants_all_links |= letter == 'l';
    options.only_newer |= letter == 'u';
    return arguments;
}

static void open_tape(bool reads)
{
    if (strcmp(tape_name, "-") == 0) {
        if (!reads && action != 'c')
            die(1, "Can only create standard output archives");
        tape = reads ? STDIN_FILENO : STDOUT_FILENO;
        return;
    }
    /* As root, `c` would make an ordinary file in the place of the missing drive. */
    bool makes = action == 'c' && tape_name != drive;
    tape = makes ? creat(tape_name, 0666) : open(tape_name, reads ? O_RDONLY : O_RDWR);
    if (tape < 0)
        die(1, "tar: cannot open %s", tape_name);
    /* The original says how much its first read brought. */
    struct stat status;
    if (reads && options.blocking == 0 && fstat(tape, &status) == 0 && status.st_size > BLOCK_BYTES) {
        long blocks = status.st_size / BLOCK_BYTES;
        complain("Tar: blocksize = %d", blocks < MOST_BLOCKING ? (int)blocks : MOST_BLOCKING);
    }
}

int main(int argc, char **argv)
{
    if (argc < 2)
        usage();
    char **arguments = argv + 2;
    for (const char *key = argv[1]; *key != '\0'; key++)
        arguments = read_key_letter(*key, arguments);
    if (!action)
        usage();
    open_tape(action == 't' || action == 'x');
    if (action == 't') {
        list_tape(arguments);
    } else if (action == 'x') {
        extract_tape(arguments);
    } else {
        if (action != 'c')
            seek_end_of_tape();
        add_paths(arguments);
    }
    return 0;
}
