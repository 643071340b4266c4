/* strip file ... */
#include <edition.h>
#include <fcntl.h>
#include <objects.h>
#include <signal.h>
#include <stdio.h>

/* Places in the header. */
enum { SYMBOLS = 8, IS_LINKED = 14 };

static int status;

static void report(const char *older, const char *seventh, const char *path)
{
    printf(SEVENTH ? seventh : older, path);
    status = 1;
}

/* There is no call that shortens a file, so it is written anew from a copy. */
static void rewrite(const char *path, int from, const char *header, long size)
{
    int draft = open_temporary("/tmp");
    CopyResult result =
        write_all(draft, header, OBJECT_HEADER_BYTES) ? copy_bytes(from, draft, size) : COPY_WRITE_FAILED;
    if (result == COPY_READ_FAILED) {
        report("unexpected EOF: %s\n", "%s unexpected eof\n", path);
    } else if (result == COPY_WRITE_FAILED) {
        report("can't create temp file for %s\n", "cannot create temp file\n", path);
    } else {
        int fd = creat(path, 0666);
        lseek(draft, 0, SEEK_SET);
        if (fd < 0 || copy_descriptor(draft, fd) != COPY_DONE)
            report("can't rewrite: %s\n", "%s cannot recreate\n", path);
        close(fd);
    }
    close(draft);
}

static void strip(const char *path)
{
    char bytes[OBJECT_HEADER_BYTES];
    ObjectHeader header;
    int fd = open(path, O_RDONLY);
    if (fd < 0) {
        report("open error: %s\n", "cannot open %s\n", path);
    } else if (read(fd, bytes, sizeof bytes) != OBJECT_HEADER_BYTES || !object_decode(&header, bytes)) {
        report("improper format: %s\n", "%s not in a.out format\n", path);
    } else if (header.symbols != 0 || header.has_relocation) {
        bytes[SYMBOLS] = bytes[SYMBOLS + 1] = 0;
        bytes[IS_LINKED] |= header.has_relocation;
        rewrite(path, fd, bytes, header.text + header.data);
    } else if (SEVENTH) {
        printf("%s already stripped\n", path);
    }
    close(fd);
}

int main(int argc, char **argv)
{
    signal(SIGHUP, SIG_IGN);
    signal(SIGINT, SIG_IGN);
    signal(SIGQUIT, SIG_IGN);
    for (int i = 1; i < argc; i++)
        strip(argv[i]);
    return status;
}
