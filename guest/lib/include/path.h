/* Path names. */
#pragma once
#include <stdbool.h>
#include <sys/stat.h>

/* What follows the last slash. */
const char *path_base(const char *path);
/* True if that is `.` or `..`. */
bool path_is_dots(const char *path);
/* Removes slashes from the end, except the one that names the root. */
void path_trim(char *path);

/* These two return memory that the caller frees. */
char *path_join(const char *directory, const char *name);
char *path_parent(const char *path);

bool path_is_directory(const char *path);
bool same_file(const struct stat *a, const struct stat *b);

/* The full name of the working directory, which the caller frees; NULL if a directory above
 * it cannot be read. */
char *working_directory(void);
/* The same for any directory: a name free of `.` and `..`. */
char *full_directory_name(const char *directory);
