/* Reading directories. Empty slots are skipped; `.` and `..` are not. */
#pragma once
#include <stdbool.h>
#include <strlist.h>
#include <unistd.h>

struct dirent {
    unsigned d_ino;
    char d_name[NAME_MAX + 1];
};

typedef struct Directory DIR;

/* Fails with ENOTDIR on any other kind of file. */
DIR *opendir(const char *path);
/* Reads whatever is open on `fd` as a directory. closedir closes it. */
DIR *fdopendir(int fd);
/* The entry lasts until the next call on this directory. */
struct dirent *readdir(DIR *directory);
int closedir(DIR *directory);

/* Adds the names in a directory, but for `.` and `..`, to a list. False if it would not open.
 * A walk that goes by such lists needs only one descriptor, however deep the tree. */
bool list_directory(const char *path, StringList *names);
