/* else: it runs only when the `then` part has, and so skips to `endif`. */
#include <control.h>
#include <skip.h>

int main(int argc, char **argv)
{
    return finish_search(argc > 0 && skip_else_part(argv), "else", "endif");
}
