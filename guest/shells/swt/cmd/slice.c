#include <tool.h>

#define SYNOPSIS "slice (-i|-x) <start_pat> (-i|-x) <end_pat>"

static bool includes(char *flag)
{
    lower_case(flag);
    if (!equal(flag, "-i") && !equal(flag, "-x"))
        usage(SYNOPSIS);
    return flag[1] == 'i';
}

int main(int argc, char **argv)
{
    static Regex start, end;
    static Text line;
    bool has_end = argc == 5, started = false, ended = false;
    if (argc != 3 && !has_end)
        usage(SYNOPSIS);
    bool with_start = includes(argv[1]), with_end = has_end && includes(argv[3]);
    compile_or_die(&start, argv[2], "start pattern is ill-formed");
    if (has_end)
        compile_or_die(&end, argv[4], "end pattern is ill-formed");
    while (!ended && text_read_line(&line, stdin)) {
        bool shown;
        if (started) {
            ended = has_end && line_matches(&end, &line);
            shown = !ended || with_end;
        } else {
            started = line_matches(&start, &line);
            shown = started && with_start;
        }
        if (shown)
            text_write_line(&line, stdout);
    }
    close_input(stdin);
    return 0;
}
