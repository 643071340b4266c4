/* file [-f list] file ... */
#include "file.h"
#include <edition.h>
#include <fcntl.h>
#include <objects.h>
#include <string.h>
#include <sys/stat.h>
#include <text.h>

#define TYPESETTER_START "\100\357"

static char block[BUFSIZ + 1];

/* The older editions count a null as garbage too. */
static bool has_garbage(int length)
{
    for (int i = 0; i < length; i++) {
        if (block[i] & 0200 || (!SEVENTH && block[i] == '\0'))
            return true;
    }
    return false;
}

/* The Seventh Edition looks no further than the first block. */
static bool has_garbage_anywhere(int fd, int length)
{
    while (!has_garbage(length)) {
        if (SEVENTH || (length = read(fd, block, BUFSIZ)) <= 0)
            return false;
    }
    return true;
}

static void describe_text(int fd, int length, bool is_executable)
{
    static const char *const names[] = {
        NULL, "c program", SEVENTH ? "fortran program" : "fortran", "assembler program",
        "roff, nroff, or eqn input",
    };
    const char *name = names[guess_language(block)];
    if (!name && has_garbage(length)) {
        puts(SEVENTH && strncmp(block, TYPESETTER_START, 2) == 0 ? "troff output" : "data");
        return;
    }
    if (!name && is_executable)
        name = "commands";
    else if (!name)
        name = !SEVENTH ? "probably text" : reads_as_english(block) ? "English" : "ascii";
    printf(SEVENTH ? "%s text" : "%s", name);
    puts(has_garbage_anywhere(fd, length) ? " with garbage" : "");
}

static void describe_program(const ObjectHeader *header)
{
    unsigned magic = header->magic;
    fputs(magic == MAGIC_PURE ? "pure " : magic == MAGIC_SEPARATE ? "separate " : "", stdout);
    fputs(magic == MAGIC_PRIME ? "Prime executable" : "executable", stdout);
    puts(!SIXTH && header->symbols != 0 ? " not stripped" : "");
}

static void describe_contents(int fd, bool is_executable)
{
    Archive archive;
    ObjectHeader header;
    bool is_archive = archive_open(&archive, fd) && (!SIXTH || archive.magic == MAGIC_OLD_ARCHIVE);
    memset(block, 0, sizeof block);
    int length = read(fd, block, BUFSIZ);
    if (length <= 0)
        puts(SIXTH ? "probably text" : "empty");
    else if (is_archive)
        puts(!SIXTH && archive.magic == MAGIC_OLD_ARCHIVE ? "old archive" : "archive");
    else if (object_decode(&header, block) && header.magic != MAGIC_OVERLAY)
        describe_program(&header);
    else
        describe_text(fd, length, is_executable);
}

static void describe(const char *path)
{
    struct stat status;
    int fd;
    printf("%s:\t", path);
    if (stat(path, &status) < 0) {
        puts("cannot stat");
    } else if (S_ISDIR(status.st_mode)) {
        puts("directory");
    } else if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode)) {
        printf("%s special (%d/%d)\n", S_ISCHR(status.st_mode) ? "character" : "block",
               major(status.st_rdev), minor(status.st_rdev));
    } else if ((fd = open(path, O_RDONLY)) < 0) {
        puts("cannot open");
    } else {
        describe_contents(fd, (status.st_mode & 0111) != 0);
        close(fd);
    }
}

static int describe_listed(const char *path)
{
    static Text line;
    FILE *list = fopen(path, "r");
    if (!list) {
        printf("Can't open %s\n", path);
        return 2;
    }
    while (text_read_line(&line, list))
        describe(text_string(&line));
    return 0;
}

int main(int argc, char **argv)
{
    if (argc == 3 && strcmp(argv[1], "-f") == 0)
        return describe_listed(argv[2]);
    for (int i = 1; i < argc; i++)
        describe(argv[i]);
    return 0;
}
