/* The keyword and what follows it go right of the middle, and what preceded it goes left. Only
 * whole words fit a side; the words left over wrap round to the other, beyond an ellipsis. */
#include <rotation.h>
#include <tool.h>

#define USUAL_WIDTH 65
#define WIDEST 150
#define GUTTER 2
#define ELLIPSIS "..."
#define ELLIPSIS_WIDTH 3

static char out[WIDEST + 1];
static int width;

static int at_most(int a, int b)
{
    return a < b ? a : b;
}

/* How much of the start of `text` fits the room. A single long word is cut. */
static int fitting_head(const char *text, int length, int room)
{
    int fit = at_most(length, room);
    while (fit < length && fit > 0 && !is_blank(text[fit]))
        fit--;
    return fit > 0 ? fit : at_most(length, room);
}

static int fitting_tail(const char *end, int length, int room)
{
    int fit = at_most(length, room);
    while (fit < length && fit > 0 && !is_blank(end[-fit - 1]))
        fit--;
    return fit;
}

static int trimmed(const char *text, int length)
{
    while (length > 0 && is_blank(text[length - 1]))
        length--;
    return length;
}

static void wrap_to_right(const char *text, int length, int column)
{
    if (width - column < ELLIPSIS_WIDTH)
        return;
    memcpy(out + column, ELLIPSIS, ELLIPSIS_WIDTH);
    column += ELLIPSIS_WIDTH;
    memcpy(out + column, text, at_most(length, width - column));
}

static void wrap_to_left(const char *text, int length, int room)
{
    if ((room -= ELLIPSIS_WIDTH) < 0)
        return;
    int fit = at_most(length, room);
    memcpy(out + room, ELLIPSIS, ELLIPSIS_WIDTH);
    memcpy(out + room - fit, text + length - fit, fit);
}

static void unrotate(const char *after)
{
    const char *fold = strchr(after, FOLD), *before = fold ? fold + 1 : "";
    int after_length = fold ? fold - after : (int)strlen(after);
    int before_length = trimmed(before, strlen(before));
    int middle = width / 2, left_room = middle > GUTTER ? middle - GUTTER : 0;
    int right = fitting_head(after, after_length, width - middle);
    int left = fitting_tail(before + before_length, before_length, left_room);
    memset(out, ' ', width);
    memcpy(out + middle, after, right);
    memcpy(out + left_room - left, before + before_length - left, left);
    if (right == after_length && left < before_length) {
        wrap_to_right(before, trimmed(before, before_length - left), middle + right);
    } else if (left == before_length && right < after_length) {
        const char *rest = skip_blanks(after + right);
        wrap_to_left(rest, after + after_length - rest, left_room - left);
    }
    puts(out);
}

int main(int argc, char **argv)
{
    static Text line;
    (void)argc;
    if (!take_options(argv + 1, "w=") || argv[1] || option_number('w', 0) < 0)
        usage("unrot [ -w <width> ]");
    width = at_most(option_number('w', USUAL_WIDTH), WIDEST);
    while (text_read_line(&line, stdin))
        unrotate(text_string(&line));
    return 0;
}
