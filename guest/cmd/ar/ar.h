#pragma once
#include <objects.h>

typedef struct {
    char action;
    int verbosity;
    bool only_newer, is_quiet, is_local;
    char side;          /* 'a' or 'b' if files go after or before `anchor` */
    const char *anchor;
    const char *path;
    char **names;       /* one that has been dealt with becomes NULL */
    int name_count;
} Request;

extern Request request;

/* main.c */
void tell(const char *format, ...);
_Noreturn void fail(const char *format, ...);
/* Under the key `v`, says what is being done to a file. */
void announce(int letter, const char *name);
void tell_not_found(void);

/* members.c */
/* False if there is no such file. Any other kind of file ends the program. */
bool open_archive(Archive *archive);
/* False at the end. An archive that is cut off ends the program. */
bool next_member(Archive *archive, Member *member);
bool is_named(const Member *member, const char *path);
/* Strikes off and returns the first argument that names the member, or else NULL. */
const char *claim(const Member *member);
void copy_member(int from, int to, const Member *member);

/* read.c, for the keys t, p and x; change.c, for d, m, q and r. */
void read_archive(Archive *archive);
void change_archive(Archive *archive);
