#include <sys/stat.h>
#include <time.h>
#include <tool.h>
#include <unistd.h>

#define SYNOPSIS "print {-{i<indent>|j|l<length>|m<margin>|p}} {-h <head> | <file>}"
#define TAB_STOP 8

static FILE *paper;
static const char *heading = "";
static int page_length, margin, indent;

static void skip(int lines)
{
    while (lines-- > 0)
        putc('\n', paper);
}

static void start_page(const char *title, int number)
{
    time_t now = time(NULL);
    const struct tm *t = gmtime(&now);
    skip(margin - margin / 2 - 1);
    if (margin > 0)
        fprintf(paper, "%*s%-40s  %.3s %02d %d  %2d:%02d %cm  page %d\n", indent, "", title,
                asctime(t) + 4, t->tm_mday, t->tm_year + 1900, (t->tm_hour + 11) % 12 + 1,
                t->tm_min, t->tm_hour < 12 ? 'a' : 'p', number);
    skip(margin / 2);
}

static void end_page(int used)
{
    if (option('p') || option('j'))
        fputs("\f\n", paper);
    else
        skip(page_length - used);
}

static void print_line(const char *s)
{
    fprintf(paper, "%*s", indent, "");
    for (unsigned column = 0; *s != '\0'; s++) {
        if (*s == '\t') {
            do
                putc(' ', paper);
            while (++column % TAB_STOP != 0);
        } else if (*s != '\f') {
            fputc(*s, paper);
            column += *s == '\b' ? -1 : (*s & 0300) != 0200;
        }
    }
    putc('\n', paper);
}

static void print(const char *pathname)
{
    static Text line;
    char port_title[20];
    int used = 0, pages = 0, port = named_input_port(pathname);
    FILE *input = open_input(pathname);
    if (!input) {
        complain("%s: can't open", pathname);
        return;
    }
    snprintf(port_title, sizeof port_title, "Standard Input %d", port);
    for (; text_read_line(&line, input); used++) {
        if (pages == 0 || used >= page_length - margin || strchr(text_string(&line), '\f')) {
            if (pages > 0)
                end_page(used);
            start_page(*heading != '\0' ? heading : port ? port_title : pathname, ++pages);
            used = margin;
        }
        print_line(text_string(&line));
    }
    if (pages > 0)
        end_page(used);
    close_input(input);
}

/* A listing that has not been sent anywhere else goes to the printer, if there is one. */
static FILE *choose_paper(void)
{
    struct stat port, null;
    bool is_terminal = fstat(1, &port) == 0 && S_ISCHR(port.st_mode) &&
                       stat("/dev/null", &null) == 0 && port.st_rdev != null.st_rdev;
    FILE *printer = is_terminal ? fopen(PRINTER, "w") : NULL;
    return printer ? printer : stdout;
}

int main(int argc, char **argv)
{
    bool named_file = false;
    (void)argc;
    if (!take_options(argv + 1, "i=jl=m=ph!n!"))
        usage(SYNOPSIS);
    page_length = option_number('l', 66);
    margin = option_number('m', 6);
    indent = option_number('i', option('p') ? 5 : 0);
    if (margin < 0 || indent < 0)
        usage(SYNOPSIS);
    paper = choose_paper();
    while (*++argv) {
        if (argv[0][0] != '-' || (argv[0][1] | 040) != 'h') {
            each_pathname(*argv, print);
            named_file = true;
        } else if ((heading = argv[0][2] != '\0' ? *argv + 2 : *++argv) == NULL) {
            usage(SYNOPSIS);
        }
    }
    if (!named_file)
        each_pathname("-", print);
    return 0;
}
