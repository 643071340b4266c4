/* The error codes of PRIMOS that we give. */
#pragma once

enum {
    E_END_OF_FILE = 1,
    E_START_OF_FILE = 2,
    E_NOT_OPEN = 3,
    E_UNIT_IN_USE = 4,
    E_FILE_IN_USE = 5,
    E_BAD_PARAMETER = 6,
    E_DISK_FULL = 9,
    E_NO_RIGHT = 10,
    E_OPEN_ON_DELETE = 11,
    E_NOT_DIRECTORY = 12,
    E_NOT_SEGMENT_DIRECTORY = 13,
    E_IS_DIRECTORY = 14,
    E_NOT_FOUND = 15,
    E_NO_MEMBER = 16,
    E_BAD_NAME = 17,
    E_EXISTS = 18,
    E_NOT_EMPTY = 19,
    E_DISK_ERROR = 21,
    E_BAD_TRUNCATE = 26,
    E_BAD_KEY = 28,
    E_BAD_UNIT = 29,
    E_BUFFER_TOO_SMALL = 35,
    E_NO_MESSAGE = 37,
    E_ALL_UNITS_IN_USE = 41,
    E_NOT_ASSIGNED = 48,
    E_NO_PHANTOMS = 54,
    E_NO_ROOM = 55,
    E_NO_COMMAND = 60,
    E_NO_DATA = 123,
    E_NO_PRIORITY_LIST = 169
};

/* The nearest to errno. */
int code_of_errno(void);
/* NULL for a code that is not above. */
const char *code_text(int code);
