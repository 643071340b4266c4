#include "libraries.h"

#include <fcntl.h>
#include <fdio.h>
#include <string.h>
#include <unistd.h>

#include "../entries.h"
#include "../files/names.h"
#include "../system/codes.h"
#include "../system/tokens.h"
#include "../terminal/keyboard.h"
#include "../terminal/screen.h"

/* An object file is blocks, each after a word that has its length, and then a zero.
 * A block starts with its kind and its length again, and holds groups that start likewise. */
#define LONGEST_BLOCK 255
enum { PREFIX_BLOCK = 9, DATA_BLOCK, END_BLOCK };
enum { RELATIVE_END = 15, LOADS_ALL = 16, LOADS_ONLY_NEEDED, HARDWARE_NEEDED = 24, PROCEDURE = 30, DYNAMIC_ENTRY = 43 };
#define GROUP(kind, length) ((kind) << 8 | (length))

static bool write_words(int fd, const unsigned *words, unsigned count)
{
    char bytes[2 * (LONGEST_BLOCK + 1)];

    far_unpack(far_data(words), bytes, count);
    return write_all(fd, bytes, 2 * count);
}

static bool write_block(int fd, unsigned kind, const unsigned *groups, unsigned length)
{
    unsigned start[] = {length + 1, kind << 12 | (length + 1)};

    return write_words(fd, start, 2) && write_words(fd, groups, length);
}

static bool write_mark(int fd, unsigned kind)
{
    unsigned group = GROUP(kind, 0);

    return write_block(fd, PREFIX_BLOCK, &group, 1);
}

static bool write_end(int fd)
{
    return write_all(fd, "\0", 2);
}

/* A module that makes a name into a link, to be resolved when it is first used. */
static void write_dynamic_entry(int fd, const char *name)
{
    static const unsigned data[] = {GROUP(HARDWARE_NEEDED, 1), 0}, end[] = {GROUP(RELATIVE_END, 1), 0};
    unsigned prefix[] = {GROUP(PROCEDURE, 4), 0, 0, 0, 0, GROUP(DYNAMIC_ENTRY, 3), 0, 0, 0};

    put_text(far_data(prefix + 6), name, 3);
    write_block(fd, PREFIX_BLOCK, prefix, sizeof prefix);
    write_block(fd, DATA_BLOCK, data, sizeof data);
    write_block(fd, END_BLOCK, end, sizeof end);
}

static void make_library(const char *path, bool has_entries)
{
    if (access(path, F_OK) == 0)
        return;
    int fd = creat(path, 0666);
    write_mark(fd, LOADS_ONLY_NEEDED);
    for (size_t i = 0; has_entries && entry_name(i); i++)
        write_dynamic_entry(fd, entry_name(i));
    write_mark(fd, LOADS_ALL);
    write_end(fd);
    close(fd);
}

void make_default_libraries(void)
{
    make_library("/swt/lib/spllib", false);
    make_library("/swt/lib/pftnlb", true);
    make_library("/swt/lib/iftnlb", false);
}

static bool copy_blocks(int from, int to)
{
    char bytes[2 * (LONGEST_BLOCK + 1)];

    while (read(from, bytes, 2) == 2 && (bytes[0] || bytes[1])) {
        int size = 2 * bytes[1];
        if (bytes[0] || read(from, bytes + 2, size) != size || !write_all(to, bytes, 2 + size))
            return false;
    }
    return true;
}

static int obey_library_commands(int from, int to)
{
    char line[PATH_SIZE], word[PATH_SIZE];
    bool is_well = true;

    while (is_well && read_command_line(line, sizeof line)) {
        set_command_line(line);
        if (!next_word(word) || strcmp(word, "BRIEF") == 0)
            continue;
        if (strcmp(word, "QUIT") == 0)
            break;
        if (strcmp(word, "RFL") == 0 || strcmp(word, "SFL") == 0)
            is_well = write_mark(to, *word == 'R' ? LOADS_ONLY_NEEDED : LOADS_ALL);
        else
            is_well = strcmp(word, "COPY") == 0 && next_word(word) && strcmp(word, "ALL") == 0 && copy_blocks(from, to);
        if (!is_well)
            say("EDB cannot do `%s`. It knows BRIEF, RFL, SFL, COPY ALL and QUIT, and needs a sound object file.\n", line);
    }
    return !is_well ? E_NO_MESSAGE : write_end(to) ? 0 : code_of_errno();
}

int edit_library(void)
{
    char word[PATH_SIZE], path[PATH_SIZE];
    struct stat input, output;
    int code = next_word(word) ? find_tree(word, path, &input) : E_BAD_NAME;
    int from = code ? -1 : open(path, O_RDONLY), to = -1;

    if (from < 0)
        return code ? code : code_of_errno();
    code = next_word(word) ? find_tree(word, path, &output) : E_BAD_NAME;
    if (!code && output.st_ino == input.st_ino && output.st_dev == input.st_dev)
        code = E_FILE_IN_USE;
    if (!code || code == E_NOT_FOUND)
        code = (to = creat(path, 0666)) < 0 ? code_of_errno() : obey_library_commands(from, to);
    close(from);
    close(to);
    return code;
}
