/* switch value: skips to the label that is the value, or to `default` or `endsw`. */
#include <control.h>
#include <skip.h>
#include <string.h>

static bool is_same(const char *label, const char *value)
{
    return strcmp(label, value) == 0;
}

int main(int argc, char **argv)
{
    return finish_search(skip_to_case(argc > 1 ? argv[1] : "", is_same), "switch", "endsw");
}
