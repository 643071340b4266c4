/* Programs, object files and archives of them. Their numbers are taken apart byte by byte, since
 * either machine may be given the other's files. */
#pragma once
#include <fdio.h>
#include <sys/types.h>
#include <unistd.h>

#define OBJECT_HEADER_BYTES 16

#define MAGIC_OVERLAY 0405
#define MAGIC_PLAIN 0407
#define MAGIC_PURE 0410
#define MAGIC_SEPARATE 0411
#define MAGIC_PRIME 0421

/* Sizes are in bytes, even for the Prime. */
typedef struct {
    unsigned magic;
    long text, data, bss, symbols;
    bool has_relocation;
} ObjectHeader;

/* False if the bytes are not the start of an a.out file. */
bool object_decode(ObjectHeader *header, const char *bytes);
bool object_read(ObjectHeader *header, int fd);
/* A word of the file, in its machine's order of bytes. */
unsigned object_word(const ObjectHeader *header, const char *bytes);

/* The Sixth Edition's archives, and those of PWB and the Seventh. */
#define MAGIC_OLD_ARCHIVE 0177555
#define MAGIC_ARCHIVE 0177545
#define OLD_MEMBER_NAME_MAX 8

typedef struct {
    char name[NAME_MAX + 1];
    time_t date;
    int user, group;
    mode_t mode;
    off_t size;
    off_t start; /* of its contents in the archive */
} Member;

typedef struct {
    int fd;
    unsigned magic;
    off_t next, end;
    bool is_cut_off;
} Archive;

/* False if the file is in neither format. */
bool archive_open(Archive *archive, int fd);
/* Leaves the descriptor at the member's contents. False when no whole member is left. */
bool archive_next(Archive *archive, Member *member);
bool archive_write_magic(int fd, unsigned magic);
bool archive_write_header(int fd, unsigned magic, const Member *member);

/* Prints the mode, owner, size and date that start a line of `ar tv` or `tar tv`. */
void print_member_details(const Member *member, int size_width);

/* Copies exactly `count` bytes. Too few to read is COPY_READ_FAILED. */
CopyResult copy_bytes(int from, int to, off_t count);
