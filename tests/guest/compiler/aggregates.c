#include "show.h"
#include <stddef.h>
#include <string.h>

enum colour { RED, GREEN = 5, BLUE, BLACK = -1 };
typedef struct point { int16_t x, y; } Point;
struct shape {
    char name[5];
    Point corners[2];
    union { int32_t area; char letter; };
    struct shape *next;
};
struct tail { int16_t length; char text[]; };

static struct shape square = {"sq", {{1, 2}, {3, 4}}, {70000}, &square};
static struct shape flat[] = {"abcde", 5, 6, 7, 8, 9, NULL, {.corners[1].y = 11, .letter = 'z'}};
static int16_t grid[][3] = {{1}, {2, 3}, [3] = {[2] = 9}, 10};
static const char *const words[] = {"zero", "one" + 1, [4] = "four"};
static int16_t *middle = &grid[1][1];
static Point *unnamed = &(Point){.y = 8};
static char braced[] = {"hi"};
extern int16_t later[];

static Point moved(Point point, int16_t by)
{
    point.x += by;
    return point;
}

static struct shape renamed(struct shape shape)
{
    strcpy(shape.name, "new");
    return shape;
}

static int16_t counter(void)
{
    static int16_t calls = 10;
    return calls++;
}

int main(void)
{
    SHOW(BLUE + BLACK);
    SHOW(square.next->next->corners[1].x + square.area);
    SHOW(sizeof flat / sizeof *flat * 100 + flat[0].corners[1].y + flat[0].name[4]);
    SHOW(flat[1].corners[1].y + flat[1].letter + flat[1].corners[0].x);
    SHOW(sizeof grid / sizeof grid[0] * 1000 + grid[3][2] * 100 + grid[4][0] + *middle);
    SHOW(words[2] == NULL && sizeof words / sizeof *words == 5);
    SHOW_TEXT(words[1]);
    SHOW(unnamed->y + sizeof braced + later[1]);
    SHOW(offsetof(Point, y) == sizeof(int16_t) && sizeof(struct tail) == sizeof(int16_t));

    Point a = {1}, b = moved(moved(a, 2), 3), pair[2] = {b, [1].y = 7};
    SHOW(a.x * 1000 + a.y + b.x * 10 + pair[0].x + pair[1].y * 100 + pair[1].x);
    a = b = (Point){20, 30};
    SHOW(a.y + (a.x > 5 ? b : pair[0]).x + moved((Point){1, 1}, 1).x);
    struct shape copy = renamed(square);
    SHOW_TEXT(copy.name);
    SHOW_TEXT(square.name);
    SHOW_TEXT(renamed(flat[1]).name);
    for (int i = 0; i < 2; i++) {
        char text[8] = "ab";
        int32_t zeros[5] = {0};
        SHOW(text[1] + text[7] + zeros[4]);
        text[7] = zeros[4] = 1;
    }
    SHOW(&flat[1] - flat + (&grid[0] - &grid[3]) * 10);
    counter();
    SHOW(counter());
    return 0;
}

int16_t later[] = {1, 200};
