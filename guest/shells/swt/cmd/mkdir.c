#include <tool.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    setuid(getuid()); /* every mkdir is installed set-uid, but this one has no use for that */
    (void)argc;
    if (!take_options(argv + 1, "o:n:") || !argv[1] || argv[2])
        usage("mkdir <pathname> [-o <owner>] [-n <non_owner>]");
    if (!make_directory(resolve(argv[1])))
        die(1, "%s: can't create", argv[1]);
    return 0;
}
