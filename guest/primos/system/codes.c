#include "codes.h"

#include <errno.h>
#include <stddef.h>

static const struct {
    int code, error;
    const char *text;
} codes[] = {
    {E_END_OF_FILE, 0, "End of file"},
    {E_START_OF_FILE, 0, "Beginning of file"},
    {E_NOT_OPEN, EBADF, "Unit not open"},
    {E_UNIT_IN_USE, 0, "Unit in use"},
    {E_FILE_IN_USE, 0, "File in use"},
    {E_BAD_PARAMETER, EINVAL, "Bad parameter"},
    {E_DISK_FULL, ENOSPC, "The disk is full"},
    {E_NO_RIGHT, EACCES, "No right"},
    {E_NO_RIGHT, EPERM, NULL},
    {E_NO_RIGHT, EROFS, NULL},
    {E_OPEN_ON_DELETE, 0, "The file is open"},
    {E_NOT_DIRECTORY, ENOTDIR, "Not a directory"},
    {E_NOT_SEGMENT_DIRECTORY, 0, "Not a segment directory"},
    {E_IS_DIRECTORY, EISDIR, "That is a directory"},
    {E_NOT_FOUND, ENOENT, "Not found"},
    {E_NO_MEMBER, 0, "Not found in the segment directory"},
    {E_BAD_NAME, 0, "Illegal name"},
    {E_EXISTS, EEXIST, "Already exists"},
    {E_NOT_EMPTY, 0, "The directory is not empty"},
    {E_DISK_ERROR, EIO, "Disk error"},
    {E_BAD_TRUNCATE, 0, "The segment directory has members beyond that size"},
    {E_BAD_KEY, 0, "Bad key"},
    {E_BAD_UNIT, 0, "Bad unit number"},
    {E_BUFFER_TOO_SMALL, 0, "Buffer too small"},
    {E_NO_MESSAGE, 0, ""},
    {E_ALL_UNITS_IN_USE, ENFILE, "All units are in use"},
    {E_NOT_ASSIGNED, 0, "Device not assigned"},
    {E_NO_PHANTOMS, 0, "No phantoms are available"},
    {E_NO_ROOM, ENOMEM, "No room"},
    {E_NO_DATA, 0, "No data"},
};

#define COUNT (sizeof codes / sizeof *codes)

int code_of_errno(void)
{
    for (size_t i = 0; i < COUNT; i++) {
        if (errno && codes[i].error == errno)
            return codes[i].code;
    }
    return E_DISK_ERROR;
}

const char *code_text(int code)
{
    for (size_t i = 0; i < COUNT; i++) {
        if (codes[i].code == code)
            return codes[i].text;
    }
    return NULL;
}
