/* nm [-cgnopru] [file ...] */
#include <alloc.h>
#include <ctype.h>
#include <edition.h>
#include <fcntl.h>
#include <message.h>
#include <objects.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NAME_BYTES 8
#define SYMBOL_BYTES 12
#define KIND 037
#define EXTERNAL 040

enum { UNDEFINED, BSS = 4, REGISTER = 024, FILE_NAME = 037 };
/* PWB's statuses. */
enum { CANNOT_OPEN = 1, BAD_FORMAT, NO_SYMBOLS };

typedef struct {
    char name[NAME_BYTES + 1];
    char letter;
    unsigned value;
} Symbol;

static const char *options = "";
static bool by_value, reversed, several_files;

static bool has_option(int letter)
{
    return strchr(options, letter) != NULL;
}

static void report(int trouble, const char *name)
{
    static const char *const older[] = {NULL, "cannot open input", "bad format", "no name list"};
    fflush(stdout);
    if (!SEVENTH) {
        dprintf(SIXTH ? STDOUT_FILENO : STDERR_FILENO, "%s\n", older[trouble]);
        exit(trouble);
    }
    if (trouble == CANNOT_OPEN)
        complain("nm: cannot open %s", name);
    else
        complain("nm: %s-- %s", name, older[trouble]);
}

static int letter_for(unsigned type, unsigned value)
{
    unsigned kind = type & KIND;
    int letter = kind == UNDEFINED && value != 0 ? 'c' : kind <= BSS ? "uatdb"[kind] : 'a';
    if (SEVENTH && (kind == REGISTER || kind == FILE_NAME))
        letter = kind == REGISTER ? 'r' : 'f';
    return type & EXTERNAL ? toupper(letter) : letter;
}

static bool is_undefined(const Symbol *symbol)
{
    return tolower(symbol->letter) == 'u';
}

static bool is_wanted(const Symbol *symbol)
{
    return (!has_option('g') || isupper(symbol->letter)) &&
           (!has_option('c') || symbol->name[0] == '_') && (!has_option('u') || is_undefined(symbol));
}

static int compare(const void *left, const void *right)
{
    const Symbol *a = reversed ? right : left, *b = reversed ? left : right;
    int value_order = (a->value > b->value) - (a->value < b->value);
    int order = by_value && value_order != 0 ? value_order : strcmp(a->name, b->name);
    return order != 0 ? order : value_order != 0 ? value_order : a->letter - b->letter;
}

/* Returns how many it has kept. The descriptor is just past the header. */
static size_t read_symbols(int fd, const ObjectHeader *header, Symbol *symbols, size_t count)
{
    lseek(fd, (header->text + header->data) * (header->has_relocation ? 2 : 1), SEEK_CUR);
    FILE *table = fdopen(dup(fd), "r");
    if (!table)
        out_of_memory();
    char bytes[SYMBOL_BYTES];
    size_t kept = 0;
    while (count-- > 0 && fread(bytes, 1, SYMBOL_BYTES, table) == SYMBOL_BYTES) {
        Symbol *symbol = &symbols[kept];
        strncpy(symbol->name, bytes, NAME_BYTES);
        symbol->value = object_word(header, bytes + NAME_BYTES + 2);
        symbol->letter = letter_for(object_word(header, bytes + NAME_BYTES), symbol->value);
        kept += is_wanted(symbol);
    }
    fclose(table);
    return kept;
}

static void print(const Symbol *symbol)
{
    if (!has_option('u')) {
        printf(is_undefined(symbol) ? "      " : "%06o", symbol->value);
        printf(SEVENTH ? " %c " : "%c ", symbol->letter);
    }
    puts(symbol->name + has_option('c'));
}

/* False if it is not an object file. `archive` is NULL unless it lies in one. */
static bool list_object(int fd, const char *archive, const char *name)
{
    ObjectHeader header;
    if (!object_read(&header, fd))
        return false;
    size_t count = header.symbols / SYMBOL_BYTES;
    if (count == 0) {
        report(NO_SYMBOLS, name);
        return true;
    }
    Symbol *symbols = xcalloc(count, sizeof *symbols);
    count = read_symbols(fd, &header, symbols, count);
    if (!has_option('p'))
        qsort(symbols, count, sizeof *symbols, compare);
    if ((archive || several_files) && !has_option('o'))
        printf("\n%s:\n", name);
    for (size_t i = 0; i < count; i++) {
        if (has_option('o') && archive)
            printf("%s:", archive);
        if (has_option('o'))
            printf("%s:", name);
        print(&symbols[i]);
    }
    free(symbols);
    return true;
}

static void list_file(const char *path)
{
    int fd = PWB && strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY);
    Archive archive;
    Member member;
    if (fd < 0) {
        report(CANNOT_OPEN, path);
    } else if (SEVENTH && archive_open(&archive, fd)) {
        if (several_files)
            printf("\n%s:\n", path);
        while (archive_next(&archive, &member))
            list_object(fd, path, member.name);
    } else if (!list_object(fd, NULL, path)) {
        report(BAD_FORMAT, path);
    }
    close(fd);
}

int main(int argc, char **argv)
{
    int i = 1;
    if (i < argc && argv[i][0] == '-' && argv[i][1] != '\0')
        options = argv[i++] + 1;
    const char *unknown = options + strspn(options, "cgnopru");
    if (SEVENTH && *unknown != '\0')
        die(1, "nm: invalid argument -%c", *unknown);
    by_value = has_option('n');
    reversed = has_option('r');
    /* The older editions look at one file only. */
    several_files = SEVENTH && argc - i > 1;
    list_file(i < argc ? argv[i] : "a.out");
    while (several_files && ++i < argc)
        list_file(argv[i]);
    return 0;
}
