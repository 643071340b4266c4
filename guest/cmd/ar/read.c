/* Listing, printing and extracting. */
#include "ar.h"
#include <edition.h>
#include <fcntl.h>
#include <path.h>
#include <stdio.h>

static void list(const Member *member)
{
    if (request.verbosity > 0 && !SIXTH)
        print_member_details(member, PWB ? 6 : 7);
    puts(member->name);
}

static void print(int archive, const Member *member, const char *name)
{
    if (request.verbosity > 0)
        printf(SEVENTH ? "\n<%s>\n\n" : "<%s>\n", name);
    fflush(stdout);
    copy_member(archive, STDOUT_FILENO, member);
}

static void extract(int archive, const Member *member, const char *path)
{
    int fd = creat(path, SIXTH ? 0666 : member->mode & 0777);
    if (fd < 0) {
        if (SIXTH)
            fail("%s -- cannot create", path);
        tell("%s cannot create", path);
        return;
    }
    announce('x', path);
    copy_member(archive, fd, member);
    close(fd);
}

void read_archive(Archive *archive)
{
    Member member;
    while (next_member(archive, &member)) {
        const char *asked = claim(&member);
        if (!asked && request.name_count > 0)
            continue;
        /* The later editions extract to the path that was given. */
        const char *name = asked && !SIXTH ? asked : path_base(member.name);
        if (request.action == 't')
            list(&member);
        else if (request.action == 'p')
            print(archive->fd, &member, name);
        else
            extract(archive->fd, &member, name);
    }
}
