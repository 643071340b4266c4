/* idcvt file ...
 *
 * An SCCS file starts with ^Ah and a five-digit sum of all the bytes after that line. Its users
 * are listed one to a line, between ^Au and ^AU. */
#include <ctype.h>
#include <fcntl.h>
#include <message.h>
#include <path.h>
#include <privileged.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>
#include <text.h>
#include <unistd.h>

#define SUM_LINE "\001h%05u\n"

typedef struct {
    const char *path;
    FILE *old, *new;
    unsigned old_sum, new_sum;
    bool changed, incomplete;
    StringList users; /* those written so far */
} Conversion;

static Text line;

/* The bytes count as signed, as they did on the PDP-11. */
static unsigned sum_of_line(const char *bytes, size_t count)
{
    unsigned sum = '\n';
    while (count-- > 0)
        sum += ((*bytes++ & 0377) ^ 0200) - 0200;
    return sum;
}

static void write_line(Conversion *file, const char *bytes, size_t count)
{
    file->new_sum += sum_of_line(bytes, count);
    fwrite(bytes, 1, count, file->new);
    putc('\n', file->new);
}

static void add_user(Conversion *file, const char *name)
{
    for (size_t i = 0; i < file->users.count; i++) {
        if (strcmp(file->users.items[i], name) == 0)
            return;
    }
    strlist_add(&file->users, name);
    write_line(file, name, strlen(name));
}

/* Several names may share a number, so this cannot use getpwuid. False if none has it. */
static bool add_users_numbered(Conversion *file, long id)
{
    static Text account;
    bool found = false;
    FILE *accounts = fopen("/etc/passwd", "r");
    while (accounts && text_read_line(&account, accounts)) {
        char *password = strchr(text_string(&account), ':');
        char *number = password ? strchr(password + 1, ':') : NULL;
        if (number && isdigit(number[1]) && atol(number + 1) == id) {
            *password = '\0';
            add_user(file, account.chars);
            found = true;
        }
    }
    if (accounts)
        fclose(accounts);
    return found;
}

static void convert_user(Conversion *file, const char *user)
{
    if (*user == '\0' || user[strspn(user, "0123456789")] != '\0') {
        add_user(file, user);
    } else if (add_users_numbered(file, atol(user))) {
        file->changed = true;
    } else {
        complain("idcvt: %s: no user has the id %s", file->path, user);
        file->incomplete = true;
        add_user(file, user);
    }
}

static void copy_converting(Conversion *file)
{
    fprintf(file->new, SUM_LINE, 0);
    for (bool in_list = false; text_read_line(&line, file->old);) {
        const char *text = text_string(&line);
        file->old_sum += sum_of_line(text, line.length);
        if (*text == '\001')
            in_list = text[1] == 'u';
        if (in_list && *text != '\001')
            convert_user(file, text);
        else
            write_line(file, text, line.length);
    }
    strlist_free(&file->users);
}

static bool replace(const Conversion *file, const char *temporary)
{
    struct stat status;
    int fd = open(temporary, O_WRONLY);
    bool good = dprintf(fd, SUM_LINE, file->new_sum) >= 0 && stat(file->path, &status) == 0;
    close(fd);
    if (!good || chmod(temporary, status.st_mode & 07777) < 0 || unlink(file->path) < 0)
        return false;
    if (link(temporary, file->path) < 0)
        die(1, "idcvt: cannot replace %s, which is now in %s", file->path, temporary);
    return true;
}

/* As SCCS does, this builds the new s.NAME under the name x.NAME. */
static bool rewrite(Conversion *file, unsigned stated_sum)
{
    static Text temporary;
    text_set(&temporary, file->path);
    temporary.chars[path_base(file->path) - file->path] = 'x';
    if (access(temporary.chars, F_OK) == 0 || (file->new = fopen(temporary.chars, "w")) == NULL) {
        complain("idcvt: cannot create %s", temporary.chars);
        return false;
    }
    copy_converting(file);
    bool good = fclose(file->new) == 0 && !ferror(file->old);
    if (file->changed) {
        if (file->old_sum != stated_sum)
            complain("idcvt: %s: warning: the old checksum was wrong", file->path);
        if ((good = good && replace(file, temporary.chars)))
            puts(file->path);
        else
            complain("idcvt: cannot replace %s", file->path);
    }
    unlink(temporary.chars);
    return good && !file->incomplete;
}

static bool convert(const char *path)
{
    Conversion file = {path, fopen(path, "r"), NULL, 0, 0, false, false, {NULL, 0, 0}};
    if (!file.old) {
        complain("idcvt: cannot open %s", path);
        return false;
    }
    bool good = strncmp(path_base(path), "s.", 2) == 0 && text_read_line(&line, file.old) &&
                strncmp(text_string(&line), "\001h", 2) == 0;
    if (good)
        good = rewrite(&file, atol(line.chars + 2));
    else
        complain("idcvt: %s: not an SCCS file", path);
    fclose(file.old);
    return good;
}

int main(int argc, char **argv)
{
    int status = 0;
    if (argc < 2)
        die(1, "usage: idcvt file ...");
    ignore_interruptions();
    while (*++argv) {
        if (!convert(*argv))
            status = 1;
    }
    return status;
}
