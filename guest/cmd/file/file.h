#pragma once
#include <stdbool.h>

typedef enum { NO_LANGUAGE, C_SOURCE, FORTRAN, ASSEMBLER, ROFF } Language;

/* Both judge the start of a file, which is a string. */
Language guess_language(const char *text);
bool reads_as_english(const char *text);
