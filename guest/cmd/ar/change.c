/* Deleting, moving, replacing and adding. The new order of members is settled in a list, and the
 * archive is touched only when a whole copy of the result has been made. */
#include "ar.h"
#include <alloc.h>
#include <edition.h>
#include <errno.h>
#include <fcntl.h>
#include <path.h>
#include <signal.h>
#include <string.h>

#define OWN_MAGIC (SIXTH ? MAGIC_OLD_ARCHIVE : MAGIC_ARCHIVE)
#define OLD_MEMBER_MOST_BYTES 0177777L
/* PWB stores its kernel's mode, which marks a file of more than eight blocks. */
#define LARGE_FILE 010000
#define SMALL_FILE_MOST_BYTES 4096

typedef struct Entry {
    Member member;
    const char *path; /* NULL if the contents are in the archive */
    struct Entry *next;
} Entry;

typedef struct {
    Entry *first, *last;
} List;

/* The result is these in order. Members that are new or are moved go between the others. */
enum { BEFORE, PLACED, AFTER, LISTS };
static List lists[LISTS];

static void append(int which, const Member *member, const char *path)
{
    List *list = &lists[which];
    Entry *entry = xcalloc(1, sizeof *entry);
    entry->member = *member;
    entry->path = path;
    *(list->last ? &list->last->next : &list->first) = entry;
    list->last = entry;
}

/* False if the file cannot be read. */
static bool describe(Member *member, const char *path)
{
    struct stat status;
    if (access(path, R_OK) < 0 || stat(path, &status) < 0)
        return false;
    strlcpy(member->name, path_base(path), (SIXTH ? OLD_MEMBER_NAME_MAX : NAME_MAX) + 1);
    member->date = status.st_mtime;
    member->user = status.st_uid;
    member->group = status.st_gid;
    member->size = status.st_size;
    member->mode = status.st_mode | (PWB && member->size > SMALL_FILE_MOST_BYTES ? LARGE_FILE : 0);
    return true;
}

/* False if the old member is to stay. */
static bool replace(int list, const Member *old, const char *asked)
{
    if (!asked && (request.name_count > 0 || (SIXTH && !request.only_newer)))
        return false;
    const char *path = asked ? asked : xstrdup(old->name);
    Member new;
    if (!describe(&new, path)) {
        if (SIXTH && !request.only_newer) {
            announce('r', path);
            fail("%s -- cannot open", path);
        }
        if (asked && !SIXTH)
            tell("cannot open %s", path);
        return false;
    }
    if (request.only_newer && new.date <= old->date)
        return false;
    announce('r', path);
    append(list, &new, path);
    return true;
}

static void decide(int list, const Member *member)
{
    const char *asked = request.action == 'q' ? NULL : claim(member);
    if (request.action == 'r' && replace(list, member, asked))
        return;
    if (asked && request.action != 'r') {
        announce(request.action, asked);
        if (request.action == 'm')
            append(PLACED, member, NULL);
        return;
    }
    if (request.action != 'q')
        announce('c', asked ? asked : member->name);
    append(list, member, NULL);
}

static void sort_out_members(Archive *archive)
{
    Member member;
    int list = BEFORE;
    while (next_member(archive, &member)) {
        bool is_anchor = request.anchor && is_named(&member, request.anchor);
        decide(is_anchor && request.side == 'b' ? AFTER : list, &member);
        if (is_anchor)
            list = AFTER;
    }
}

static void add_remaining_files(void)
{
    for (int i = 0; i < request.name_count; i++) {
        const char *path = request.names[i];
        if (!path)
            continue;
        request.names[i] = NULL;
        Member member;
        bool is_readable = describe(&member, path);
        if (SIXTH && !is_readable)
            fail("%s -- cannot open", path);
        announce(request.action == 'q' ? 'q' : 'a', path);
        if (is_readable)
            append(PLACED, &member, path);
        else
            tell("%s cannot open", path);
    }
}

static void check_write(bool succeeded)
{
    if (!succeeded)
        fail("cannot write %s: %s", request.path, strerror(errno));
}

static void write_entry(int to, const Entry *entry, Archive *archive)
{
    const Member *member = &entry->member;
    if (SIXTH && (member->size > OLD_MEMBER_MOST_BYTES || strlen(member->name) > OLD_MEMBER_NAME_MAX))
        fail("%s -- too long for this archive format", member->name);
    int from = entry->path ? open(entry->path, O_RDONLY) : dup(archive->fd);
    lseek(from, entry->path ? 0 : member->start, SEEK_SET);
    check_write(archive_write_header(to, OWN_MAGIC, member));
    copy_member(from, to, member);
    close(from);
    /* The Sixth Edition pads by seeking, and so adds nothing after its last member. */
    if (member->size & 1)
        check_write(SIXTH ? lseek(to, 1, SEEK_CUR) >= 0 : write_all(to, "", 1));
}

static void install(Archive *archive)
{
    int draft = open_temporary(request.is_local ? "." : "/tmp");
    if (draft < 0)
        fail("cannot create temp file");
    check_write(archive_write_magic(draft, OWN_MAGIC));
    for (int list = 0; list < LISTS; list++) {
        for (const Entry *entry = lists[list].first; entry; entry = entry->next)
            write_entry(draft, entry, archive);
    }
    signal(SIGHUP, SIG_IGN);
    signal(SIGINT, SIG_IGN);
    signal(SIGQUIT, SIG_IGN);
    int fd = creat(request.path, PWB ? 0644 : 0666);
    if (fd < 0)
        fail(SIXTH ? "cannot create archive file" : "cannot create %s", request.path);
    lseek(draft, 0, SEEK_SET);
    check_write(copy_descriptor(draft, fd) == COPY_DONE);
}

/* `archive` is NULL if there is none yet. */
void change_archive(Archive *archive)
{
    if (archive)
        sort_out_members(archive);
    bool is_news = !archive && !request.is_quiet;
    if (is_news && (PWB || request.action == 'q'))
        tell("creating %s", request.path);
    if (request.action == 'r' || request.action == 'q')
        add_remaining_files();
    if (is_news && SEVENTH && request.action != 'q')
        tell("creating %s", request.path);
    install(archive);
}
