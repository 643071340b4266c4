#include <pwd.h>
#include <time.h>
#include <tool.h>

int main(int argc, char **argv)
{
    static Text pathname;
    time_t now = time(NULL);
    if (argc < 2)
        usage("to (<login-name> | <user-number>) [<message>]");
    bool by_number = is_integer(argv[1]);
    if (by_number ? to_int(argv[1]) < 1 : !getpwnam(argv[1]))
        die(1, by_number ? "bad user number" : "bad user name");
    text_printf(&pathname, "=gossip=/%s%s", by_number ? "*" : "", argv[1]);
    FILE *gossip = fopen(resolve(pathname.chars), "a");
    if (!gossip)
        die(1, "User is busy. Try later.");
    fprintf(gossip, "From %s on %s", login_name(), ctime(&now));
    for (int i = 2; i < argc; i++)
        fprintf(gossip, "%s%c", argv[i], i + 1 < argc ? ' ' : '\n');
    if (argc == 2)
        copy_stream(stdin, gossip);
    return 0;
}
