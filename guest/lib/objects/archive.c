/* An archive is a magic word, then each member's header and contents, padded to a whole word. */
#include <objects.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#define MAGIC_BYTES 2

/* Where a header's fields start, after the name. The old mode is one byte, and nothing reads it. */
enum { OLD_DATE = 8, OLD_USER = 12, OLD_MODE = 13, OLD_SIZE = 14, OLD_HEADER_BYTES = 16 };
enum { DATE = 14, USER = 18, GROUP = 19, MODE = 20, SIZE = 22, HEADER_BYTES = 26 };

static unsigned get_word(const char *bytes)
{
    return (unsigned)(bytes[1] & 0377) << 8 | (bytes[0] & 0377);
}

static long get_long(const char *bytes)
{
    return (long)get_word(bytes) << 16 | get_word(bytes + 2);
}

static void put_word(char *bytes, unsigned word)
{
    bytes[0] = word & 0377;
    bytes[1] = word >> 8 & 0377;
}

static void put_long(char *bytes, long value)
{
    put_word(bytes, value >> 16);
    put_word(bytes + 2, value);
}

bool archive_open(Archive *archive, int fd)
{
    char bytes[MAGIC_BYTES];
    archive->fd = fd;
    archive->next = MAGIC_BYTES;
    archive->end = lseek(fd, 0, SEEK_END);
    archive->is_cut_off = false;
    if (lseek(fd, 0, SEEK_SET) != 0)
        return false;
    archive->magic = read(fd, bytes, MAGIC_BYTES) == MAGIC_BYTES ? get_word(bytes) : 0;
    lseek(fd, 0, SEEK_SET);
    return archive->magic == MAGIC_ARCHIVE || archive->magic == MAGIC_OLD_ARCHIVE;
}

bool archive_next(Archive *archive, Member *member)
{
    static const char zeros[HEADER_BYTES] = {0};
    char bytes[HEADER_BYTES];
    bool is_old = archive->magic == MAGIC_OLD_ARCHIVE;
    int length = is_old ? OLD_HEADER_BYTES : HEADER_BYTES;
    lseek(archive->fd, archive->next, SEEK_SET);
    int count = read(archive->fd, bytes, length);
    /* A copy from tape may end in zeros. */
    if (count <= 0 || memcmp(bytes, zeros, count) == 0)
        return false;
    memset(member, 0, sizeof *member);
    strncpy(member->name, bytes, is_old ? OLD_MEMBER_NAME_MAX : NAME_MAX);
    member->date = get_long(bytes + (is_old ? OLD_DATE : DATE));
    member->user = bytes[is_old ? OLD_USER : USER] & 0377;
    member->group = is_old ? 0 : bytes[GROUP] & 0377;
    member->mode = is_old ? S_IFREG | 0666 : get_word(bytes + MODE);
    member->size = is_old ? (long)get_word(bytes + OLD_SIZE) : get_long(bytes + SIZE);
    member->start = archive->next + length;
    archive->is_cut_off =
        count < length || member->size < 0 || member->size > archive->end - member->start;
    archive->next = member->start + member->size + (member->size & 1);
    return !archive->is_cut_off;
}

bool archive_write_magic(int fd, unsigned magic)
{
    char bytes[MAGIC_BYTES];
    put_word(bytes, magic);
    return write_all(fd, bytes, MAGIC_BYTES);
}

bool archive_write_header(int fd, unsigned magic, const Member *member)
{
    char bytes[HEADER_BYTES];
    strncpy(bytes, member->name, NAME_MAX);
    if (magic == MAGIC_OLD_ARCHIVE) {
        put_long(bytes + OLD_DATE, member->date);
        bytes[OLD_USER] = member->user & 0377;
        bytes[OLD_MODE] = member->mode & 0377;
        put_word(bytes + OLD_SIZE, member->size);
        return write_all(fd, bytes, OLD_HEADER_BYTES);
    }
    put_long(bytes + DATE, member->date);
    bytes[USER] = member->user & 0377;
    bytes[GROUP] = member->group & 0377;
    put_word(bytes + MODE, member->mode);
    put_long(bytes + SIZE, member->size);
    return write_all(fd, bytes, HEADER_BYTES);
}

void print_member_details(const Member *member, int size_width)
{
    char letters[] = "rwxrwxrwx";
    for (int i = 0; letters[i] != '\0'; i++) {
        if (i % 3 == 2 && member->mode & S_ISUID >> i / 3)
            letters[i] = "sst"[i / 3];
        else if (!(member->mode & S_IREAD >> i))
            letters[i] = '-';
    }
    const char *date = ctime(&member->date);
    printf("%s%3d/%d%*ld %.12s %.4s ", letters, member->user, member->group, size_width,
           member->size, date + 4, date + 20);
}

CopyResult copy_bytes(int from, int to, off_t count)
{
    char block[BUFSIZ];
    while (count > 0) {
        int length = read(from, block, count < BUFSIZ ? (int)count : BUFSIZ);
        if (length <= 0)
            return COPY_READ_FAILED;
        if (!write_all(to, block, length))
            return COPY_WRITE_FAILED;
        count -= length;
    }
    return COPY_DONE;
}
