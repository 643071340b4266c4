/* ar key [posname] afile [name ...] */
#include "ar.h"
#include <edition.h>
#include <path.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ACTIONS BY_EDITION("", "mrxtdp", "mrxtdpq")

Request request;

static int missing;

/* Before the Seventh Edition, diagnostics went to the standard output. */
static void tell_list(const char *format, va_list arguments)
{
    FILE *stream = SEVENTH ? stderr : stdout;
    fflush(stdout);
    fputs(SEVENTH ? "ar: " : "", stream);
    vfprintf(stream, format, arguments);
    fputc('\n', stream);
}

void tell(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell_list(format, arguments);
    va_end(arguments);
}

_Noreturn void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell_list(format, arguments);
    va_end(arguments);
    exit(1);
}

void announce(int letter, const char *name)
{
    if (SIXTH && request.verbosity > 0)
        printf("%c %.*s\n", letter, OLD_MEMBER_NAME_MAX, path_base(name));
    else if (request.verbosity > (letter == 'c'))
        printf("%c - %s\n", letter, name);
}

void tell_not_found(void)
{
    for (int i = 0; i < request.name_count; i++) {
        if (request.names[i]) {
            tell(SIXTH ? "%s -- not found" : "%s not found", request.names[i]);
            missing++;
        }
    }
}

static _Noreturn void usage(void)
{
    if (SIXTH)
        fail("bad usage");
    printf("usage: ar [uvnbai%s][%s] archive files ...\n", SEVENTH ? "l" : "", ACTIONS);
    exit(1);
}

static void read_key_letter(int letter)
{
    if (strchr("dmpqrtx", letter)) {
        if (request.action)
            fail(SIXTH ? "bad usage" : "only one of [%s] allowed", ACTIONS);
        request.action = letter;
    } else if (strchr("abi", letter)) {
        request.side = letter == 'a' ? 'a' : 'b';
    } else if (!strchr("vucln", letter)) {
        fail(SIXTH ? "bad usage" : "bad option `%c'", letter);
    }
    request.verbosity += letter == 'v';
    request.only_newer |= letter == 'u';
    request.is_quiet |= letter == 'c';
    request.is_local |= letter == 'l';
}

int main(int argc, char **argv)
{
    if (argc < 3)
        usage();
    for (const char *key = argv[1]; *key != '\0'; key++)
        read_key_letter(*key);
    int i = 2;
    if (request.side)
        request.anchor = argv[i++];
    if (i == argc)
        usage();
    request.path = argv[i++];
    request.names = argv + i;
    request.name_count = argc - i;
    if (!request.action && !request.only_newer)
        fail(SIXTH ? "bad usage" : "one of [%s] must be specified", ACTIONS);
    if (request.action == 'q' && request.side)
        fail("abi not allowed with q");

    bool may_create = request.action == 'r' || request.action == 'q' || (!request.action && !SIXTH);
    if (!request.action)
        request.action = 'r';
    Archive archive;
    bool exists = open_archive(&archive);
    if (!exists && !may_create)
        fail(SIXTH ? "no archive file" : "%s does not exist", request.path);
    if (strchr("tpx", request.action))
        read_archive(&archive);
    else
        change_archive(exists ? &archive : NULL);
    tell_not_found();
    return missing;
}
