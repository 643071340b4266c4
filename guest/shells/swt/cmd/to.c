#include <post.h>
#include <pwd.h>
#include <tool.h>

int main(int argc, char **argv)
{
    static Text message;
    if (argc < 2)
        usage("to (<login-name> | <user-number>) [<message>]");
    bool by_number = is_integer(argv[1]);
    if (by_number ? to_int(argv[1]) < 1 : !getpwnam(argv[1]))
        die(1, by_number ? "bad user number" : "bad user name");
    postmark(&message);
    for (int i = 2; i < argc; i++)
        text_printf(&message, "%s%c", argv[i], i + 1 < argc ? ' ' : '\n');
    if (argc == 2)
        read_message(&message);
    if (!deliver(&message, by_number ? "=gossip=/*" : "=gossip=/", argv[1]))
        die(1, "User is busy. Try later.");
    return 0;
}
