/* Finding the members that the arguments name. */
#include "ar.h"
#include <edition.h>
#include <errno.h>
#include <fcntl.h>
#include <path.h>
#include <string.h>

/* How much of a name counts. */
static size_t name_length = NAME_MAX;

bool open_archive(Archive *archive)
{
    int fd = open(request.path, O_RDONLY);
    if (fd < 0 && errno != ENOENT)
        fail("cannot open %s", request.path);
    if (fd < 0)
        return false;
    if (!archive_open(archive, fd))
        fail(SIXTH ? "%s -- not in archive format" : "%s not in archive format", request.path);
    if (archive->magic == MAGIC_OLD_ARCHIVE)
        name_length = OLD_MEMBER_NAME_MAX;
    return true;
}

bool next_member(Archive *archive, Member *member)
{
    bool found = archive_next(archive, member);
    if (archive->is_cut_off)
        fail(SIXTH ? "%s -- phase error" : "phase error on %s", member->name);
    return found;
}

bool is_named(const Member *member, const char *path)
{
    return strncmp(member->name, path_base(path), name_length) == 0;
}

const char *claim(const Member *member)
{
    for (int i = 0; i < request.name_count; i++) {
        const char *name = request.names[i];
        if (name && is_named(member, name)) {
            request.names[i] = NULL;
            return name;
        }
    }
    return NULL;
}

void copy_member(int from, int to, const Member *member)
{
    CopyResult result = copy_bytes(from, to, member->size);
    if (result != COPY_DONE)
        fail("cannot copy %s: %s", member->name,
             result == COPY_READ_FAILED ? "it ends too soon" : strerror(errno));
}
