/* pr [-N] [+N] [-h title] [-wN] [-lN] [-t] [-sC] [-m] [file ...] */
#include <edition.h>
#include <message.h>
#include <stdlib.h>
#include <string.h>
#include <strlist.h>
#include <sys/stat.h>
#include <text.h>
#include <time.h>
#include <unistd.h>

#define DEFAULT_WIDTH 72
#define DEFAULT_LENGTH 66
#define MARGIN 5 /* lines of heading, and as many at the foot */
#define ESCAPE 033
#define NO_LIMIT 32767

static int columns = 1, first_page, width, length, separator;
static bool bare, side_by_side;
static const char *title;

static int page;
static int position; /* on the output line, with the blanks that are owed */
static int blanks_owed;
static Text line;

static void put(int c)
{
    if (page >= first_page)
        putc(c, stdout);
}

static int body_length(void)
{
    int margins = bare ? 0 : 2 * MARGIN;
    return (length > margins ? length : DEFAULT_LENGTH) - margins;
}

static bool at_end(FILE *file)
{
    return ungetc(getc(file), file) == EOF;
}

static void end_page(int lines_used)
{
    for (int left = body_length() - lines_used + (bare ? 0 : MARGIN); left > 0; left--)
        put('\n');
}

static void print_single_column(FILE *file)
{
    int used = 0, c = 0;
    for (; used < body_length() && c != '\f' && c != EOF; used++) {
        while ((c = getc(file)) != EOF && c != '\n' && c != '\f')
            put(c);
        put('\n');
    }
    if (PWB || !bare || c == EOF)
        end_page(used);
}

/* Three blanks or more that reach a tab stop are written as a tab. */
static void pay_blanks(void)
{
    while (blanks_owed > 0) {
        int to_stop = 8 - (position - blanks_owed) % 8;
        bool tab = blanks_owed > 2 && to_stop <= blanks_owed;
        put(tab ? '\t' : ' ');
        blanks_owed -= tab ? to_stop : 1;
    }
}

static void owe_blanks(int count)
{
    if (count > 0) {
        blanks_owed += count;
        position += count;
    }
}

static void print_cell(const char *text, int limit)
{
    for (int start = position; *text != '\0' && position < limit; text++) {
        int c = *text & 0377;
        if (separator != 0) {
            put(c);
        } else if (c == ' ' || c == '\t') {
            int blanks = c == ' ' ? 1 : 8 - (position - start) % 8;
            owe_blanks(blanks < limit - position ? blanks : limit - position);
        } else {
            pay_blanks();
            put(c);
            if (c > ' ')
                position++;
            else if ((c == '\b' || c == ESCAPE) && position > start)
                position--;
        }
    }
}

static void print_column(const char *text, int column, int count)
{
    if (column == count - 1) {
        print_cell(text, NO_LIMIT);
        return;
    }
    int limit = (column + 1) * (width / count);
    print_cell(text, limit);
    if (separator != 0)
        put(separator);
    else
        owe_blanks(limit - position);
}

static void end_row(void)
{
    put('\n');
    position = blanks_owed = 0;
}

static void start_page(const char *name, time_t date)
{
    page++;
    if (bare)
        return;
    const char *text = ctime(&date);
    end_row();
    end_row();
    text_clear(&line);
    text_printf(&line, "%.12s %.4s  %s Page %d", text + 4, text + 20, title ? title : name, page);
    print_cell(line.chars, NO_LIMIT);
    for (int used = 2; used < MARGIN; used++)
        end_row();
}

static void print_columns(FILE *file)
{
    StringList lines = {0};
    size_t rows = body_length();
    while (lines.count / rows < (size_t)columns && text_read_line(&line, file))
        strlist_add(&lines, line.chars);
    for (size_t row = 0; row < rows; row++) {
        if (SIXTH && bare && row >= lines.count)
            break;
        for (int column = 0; column < columns; column++) {
            size_t i = row + column * rows;
            if (i < lines.count || (SIXTH && !bare))
                print_column(i < lines.count ? lines.items[i] : "", column, columns);
        }
        end_row();
    }
    end_page(rows);
    strlist_free(&lines);
}

static void check_room(int count)
{
    if (width <= 0)
        width = DEFAULT_WIDTH;
    if (count > width)
        die(SIXTH ? 1 : 0, SEVENTH ? "pr: No room for columns." : "Very funny.");
}

static void print_file(FILE *file, const char *name)
{
    struct stat status;
    time_t date = file != stdin && fstat(fileno(file), &status) == 0 ? status.st_mtime : time(NULL);
    check_room(columns);
    for (page = 0; !at_end(file);) {
        start_page(name, date);
        if (columns > 1)
            print_columns(file);
        else
            print_single_column(file);
    }
}

static FILE *open_input(const char *name)
{
    FILE *file = fopen(name, "r");
    if (!file && SEVENTH)
        complain("pr: can't open %s", name);
    return file;
}

/* A file is known to be spent only when a read of it fails, and then its place becomes NULL.
 * False if the page ends at once. */
static bool print_merged_row(FILE **files, int count, int *unspent)
{
    for (int i = 0; i < count; i++) {
        bool ended = files[i] && !text_read_line(&line, files[i]);
        if (ended) {
            files[i] = NULL;
            --*unspent;
        }
        bool was_the_last = ended && *unspent == 0 && i < count - 1;
        if (SIXTH && bare && was_the_last)
            return false;
        if (SIXTH || !was_the_last)
            print_column(files[i] ? line.chars : "", i, count);
    }
    end_row();
    return true;
}

static void print_side_by_side(char **names)
{
    FILE *files[OPEN_MAX];
    int count = 0;
    for (; *names && count < OPEN_MAX; names++)
        count += (files[count] = open_input(*names)) != NULL;
    check_room(count);
    page = 0;
    for (int unspent = count; unspent > 0;) {
        start_page("", time(NULL));
        for (int row = 0; row < body_length(); row++) {
            if (!print_merged_row(files, count, &unspent))
                return;
        }
        end_page(body_length());
    }
}

static void read_option(const char *word)
{
    if (word[0] == '+')
        first_page = atoi(word + 1);
    else if (word[1] == 't')
        bare = true;
    else if (word[1] == 'm')
        side_by_side = true;
    else if (word[1] == 'l')
        length = atoi(word + 2);
    else if (word[1] == 'w')
        width = atoi(word + 2);
    else if (word[1] == 's')
        separator = word[2] != '\0' ? word[2] : '\t';
    else
        columns = atoi(word + 1);
}

int main(int argc, char **argv)
{
    bool named = false;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "-h") == 0 && i + 1 < argc) {
            title = argv[++i];
        } else if (argv[i][0] == '-' || argv[i][0] == '+') {
            read_option(argv[i]);
        } else if (side_by_side) {
            print_side_by_side(argv + i);
            return 0;
        } else {
            named = true;
            FILE *file = open_input(argv[i]);
            if (file) {
                print_file(file, argv[i]);
                fclose(file);
            }
        }
    }
    if (!named)
        print_file(stdin, "");
    return 0;
}
