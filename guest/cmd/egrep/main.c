/* egrep [-bchlnsv] [-e | -f] pattern [file ...] */
#include "egrep.h"
#include <edition.h>
#include <selection.h>

int main(int argc, char **argv)
{
    static Selection selection = {.command = PWB ? NULL : "egrep"};
    static Network network;
    (void)argc;
    selection_read_arguments(&selection, argv, "");
    parse_pattern(&network, text_string(&selection.pattern));
    prepare_to_match(&network);
    return selection_print(&selection, line_matches);
}
