/* breaksw: skips to `endsw`. */
#include <control.h>
#include <skip.h>

int main(void)
{
    return finish_search(skip_past("switch", "endsw"), "breaksw", "endsw");
}
