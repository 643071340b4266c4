/* A page's first line is "name, name - summary", and it answers to each of those names. */
#include <dirent.h>
#include <fcntl.h>
#include <path.h>
#include <stdlib.h>
#include <tool.h>
#include <unistd.h>

#define PAGES "/man"

static StringList names, summaries;
static Text line;

static int open_page(const char *name)
{
    char *path = path_join(PAGES, name);
    int fd = path_is_directory(path) ? -1 : open(path, O_RDONLY);
    free(path);
    return fd;
}

static void read_index(void)
{
    if (names.count != 0)
        return;
    list_directory(PAGES, &names);
    strlist_sort(&names, 0);
    for (size_t i = 0; i < names.count; i++) {
        int fd = open_page(names.items[i]);
        text_read_shared_line(&line, fd);
        strlist_add(&summaries, text_string(&line));
        close(fd);
    }
}

static bool answers_to(const char *summary, const char *name)
{
    for (;; summary = skip_blanks(summary + 1)) {
        size_t length = strcspn(summary, ", ");
        if (length == strlen(name) && strncmp(summary, name, length) == 0)
            return true;
        if (*(summary += length) != ',')
            return false;
    }
}

static int find_page(const char *name)
{
    int fd = open_page(name);
    if (fd < 0)
        read_index();
    for (size_t i = 0; fd < 0 && i < names.count; i++) {
        if (answers_to(summaries.items[i], name))
            fd = open_page(names.items[i]);
    }
    return fd;
}

static void show_usage(int fd)
{
    while (text_read_shared_line(&line, fd) && !equal(text_string(&line), "USAGE"))
        continue;
    while (text_read_shared_line(&line, fd) && line.length != 0)
        puts(line.chars);
}

static void show(const char *name)
{
    int fd = find_page(name);
    if (fd < 0) {
        complain("Sorry, no help is available for %s", name);
        return;
    }
    if (option('u'))
        show_usage(fd);
    else if (option('p'))
        copy_stream(fdopen(fd, "r"), stdout);
    else if (!page(fd, 1, name, 0))
        exit(0);
    close(fd);
}

static void search_index(char *pattern)
{
    static Regex regex;
    lower_case(pattern);
    if (!swt_compile(&regex, pattern, 0)) {
        complain("%s: bad pattern", pattern);
        return;
    }
    read_index();
    for (size_t i = 0; i < summaries.count; i++) {
        text_set(&line, summaries.items[i]);
        lower_case(line.chars);
        if (line_matches(&regex, &line))
            puts(summaries.items[i]);
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    if (!take_options(++argv, "cdsfgipu"))
        usage("help { <item> | -c | -d | -s | -f | -g | -i | -p | -u }");
    if (option('i'))
        search_index("");
    else if (!*argv)
        show("help");
    for (; *argv; argv++) {
        if (option('f'))
            search_index(*argv);
        else
            show(*argv);
    }
    return 0;
}
