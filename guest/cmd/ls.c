/* ls [-ltasdrucifg] [name ...] */
#include <alloc.h>
#include <arena.h>
#include <dirent.h>
#include <edition.h>
#include <fcntl.h>
#include <grp.h>
#include <path.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define HALF_A_YEAR (180L * 24 * 60 * 60)

/* Only what is needed to sort, so that a large directory fits in memory. */
typedef struct {
    const char *name;
    time_t time;
    ino_t number;
    bool opens; /* a directory whose contents are to be listed */
} Entry;

typedef struct {
    const char *directory; /* empty for the arguments */
    Entry *entries;
    size_t count;
    long blocks;
} Listing;

static bool long_form, by_time, all, sizes, directories_as_files, reversed;
static bool numbers, slot_order, groups;
static int which_time = 'm';

static time_t time_of(const struct stat *status)
{
    if (which_time == 'u')
        return status->st_atime;
    return which_time == 'c' ? status->st_ctime : status->st_mtime;
}

static bool examine(const Listing *listing, const char *name, struct stat *status)
{
    char *path = path_join(listing->directory, name);
    bool found = stat(path, status) == 0;
    if (!found)
        printf("%s not found\n", path);
    free(path);
    return found;
}

static void add(Listing *listing, const char *name, ino_t number, bool is_argument)
{
    Entry entry = {.name = name, .number = number};
    if (is_argument || long_form || sizes || by_time) {
        struct stat status;
        if (!examine(listing, name, &status))
            return;
        entry.time = time_of(&status);
        entry.number = status.st_ino;
        entry.opens =
            is_argument && (slot_order || (S_ISDIR(status.st_mode) && !directories_as_files));
        listing->blocks += blocks_for_size(status.st_size);
    }
    if (listing->count % 64 == 0)
        listing->entries = xresize(listing->entries, listing->count + 64, sizeof entry);
    listing->entries[listing->count++] = entry;
}

static int compare(const void *left, const void *right)
{
    const Entry *a = left, *b = right;
    if (a->opens != b->opens)
        return a->opens - b->opens;
    int order = strcmp(a->name, b->name);
    if (by_time && a->time != b->time)
        order = a->time > b->time ? -1 : 1;
    return reversed ? -order : order;
}

static void print_mode(mode_t mode)
{
    char text[] = "-rwxrwxrwx";
    text[0] = S_ISDIR(mode) ? 'd' : S_ISBLK(mode) ? 'b' : S_ISCHR(mode) ? 'c' : '-';
    for (int i = 0; i < 9; i++) {
        if (!(mode & (S_IREAD >> i)))
            text[1 + i] = '-';
    }
    if (mode & S_ISUID)
        text[3] = 's';
    if (mode & S_ISGID)
        text[6] = 's';
    if ((mode & S_ISVTX) && !SIXTH)
        text[9] = 't';
    fputs(text, stdout);
    if (SIXTH)
        putchar(mode & S_ISVTX ? 't' : ' ');
}

/* The last answer is kept, since neighbouring files mostly share an owner. */
static const char *owner_name(int id)
{
    static char name[7];
    static int known_id;
    if (name[0] == '\0' || id != known_id) {
        const struct group *group = groups ? getgrgid(id) : NULL;
        const struct passwd *user = groups ? NULL : getpwuid(id);
        if (group || user)
            strlcpy(name, group ? group->gr_name : user->pw_name, sizeof name);
        else
            snprintf(name, sizeof name, "%d", id);
        known_id = id;
    }
    return name;
}

static void print_details(const struct stat *status)
{
    print_mode(status->st_mode);
    printf("%2d %-6s", status->st_nlink, owner_name(groups ? status->st_gid : status->st_uid));
    if (S_ISBLK(status->st_mode) || S_ISCHR(status->st_mode))
        printf("%3d,%3d", major(status->st_rdev), minor(status->st_rdev));
    else
        printf("%7ld", status->st_size);
    time_t when = time_of(status);
    const char *date = ctime(&when);
    if (when < time(NULL) - HALF_A_YEAR)
        printf(" %.7s %.4s ", date + 4, date + 20);
    else
        printf(" %.12s ", date + 4);
}

static void print_entry(const Listing *listing, const Entry *entry)
{
    struct stat status;
    if ((long_form || sizes) && !examine(listing, entry->name, &status))
        return;
    if (numbers)
        printf("%5u ", entry->number);
    if (sizes && !(SIXTH && long_form))
        printf("%4ld ", blocks_for_size(status.st_size));
    if (long_form)
        print_details(&status);
    puts(entry->name);
}

static void read_directory(Listing *listing, Arena *names)
{
    int fd = open(listing->directory, O_RDONLY);
    DIR *directory = fd < 0 ? NULL : fdopendir(fd);
    if (!directory) {
        printf("%s unreadable\n", listing->directory);
        return;
    }
    for (struct dirent *entry; (entry = readdir(directory)) != NULL;) {
        if (all || !(SEVENTH ? path_is_dots(entry->d_name) : entry->d_name[0] == '.'))
            add(listing, arena_strdup(names, entry->d_name), entry->d_ino, false);
    }
    closedir(directory);
}

static void print_directory(const char *path)
{
    Listing listing = {.directory = path};
    Arena names = {0};
    read_directory(&listing, &names);
    if (!slot_order)
        qsort(listing.entries, listing.count, sizeof(Entry), compare);
    if (long_form || sizes || (by_time && !SEVENTH))
        printf("total %ld\n", listing.blocks);
    for (size_t i = 0; i < listing.count; i++)
        print_entry(&listing, &listing.entries[i]);
    free(listing.entries);
    arena_free(&names);
}

/* Unknown letters are ignored, as they were. */
static void read_options(const char *letters)
{
    static const char known[] = "ltasdrifg";
    static bool *const flags[] = {
        &long_form, &by_time, &all,        &sizes,  &directories_as_files,
        &reversed,  &numbers, &slot_order, &groups,
    };
    for (; *letters != '\0'; letters++) {
        const char *place = strchr(known, *letters);
        if (place)
            *flags[place - known] = true;
        else if (*letters == 'u' || *letters == 'c')
            which_time = *letters;
    }
    if (slot_order) {
        all = true;
        long_form = by_time = sizes = reversed = false;
    }
}

int main(int argc, char **argv)
{
    int first = 1;
    for (; first < argc && argv[first][0] == '-'; first++)
        read_options(argv[first] + 1);
    Listing arguments = {.directory = ""};
    if (first == argc)
        add(&arguments, ".", 0, true);
    for (int i = first; i < argc; i++)
        add(&arguments, argv[i], 0, true);
    qsort(arguments.entries, arguments.count, sizeof(Entry), compare);
    for (size_t i = 0; i < arguments.count; i++) {
        const Entry *entry = &arguments.entries[i];
        if (!entry->opens) {
            print_entry(&arguments, entry);
            continue;
        }
        if (argc - first > 1)
            printf("\n%s:\n", entry->name);
        print_directory(entry->name);
    }
    return 0;
}
