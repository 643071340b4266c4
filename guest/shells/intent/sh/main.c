/* shell [-sI] [-c command] [script] [argument...] */
#include <options.h>
#include <processes.h>
#include <string.h>

#include "editor/line_editor.h"
#include "process_state.h"

#define OPTION_LETTERS "sIc:"
enum { FROM_STANDARD_INPUT = 1, NOT_INTERACTIVE = 2 };

#define INIT_PID 1

bool is_initial_shell;

static int parent_of(int pid)
{
    Process process;
    int listing = open_processes(), parent = 0;
    while (parent == 0 && next_process(listing, &process)) {
        if (process.pid == pid)
            parent = process.parent;
    }
    close(listing);
    return parent;
}

static void set_default(const char *name, const char *string)
{
    if (!value_of(name))
        set_string(name, string);
}

static void set_standard_variables(bool interactive)
{
    static char *const ways[] = {"func", "builtin", "ext"};
    int pid = getpid(), parent = parent_of(pid);
    is_initial_shell = parent == INIT_PID;
    set_string("shell.pid", format_number(pid));
    set_string("shell.ppid", format_number(parent));
    set_string("shell.opt.interactive", interactive ? "1" : "0");
    set_string("shell.opt.glob", interactive ? "n" : "N");
    set_string("sys.cwd", ".");
    set_default("shell.path", "/app/stdio");
    set_default("shell.binpath", "/app/stdio/builtin");
    if (!value_of("shell.spath"))
        set_variable("shell.spath", ways, 3);
    /* Someone at a terminal keeps shell.rc on the home disk. */
    set_default("user.home", interactive && isatty(0) ? string_of("HOME", "/") : "/");
    set_default("user.tmp", "/tmp");
    set_default("user.locale", "C");
    set_default("shell.func.catch", STANDARD_CATCH);
    set_standard_keymaps();
}

static void shut_down(int number)
{
    (void)number;
    _exit(0);
}

int main(int argc, char **argv)
{
    Options options;
    (void)argc;
    world("/worlds/intent");
    signal(SIGPIPE, SIG_IGN);
    signal(SIGSHUTDOWN, shut_down);
    allocate(1); /* so that the first block is not freed after every command */
    inherit_descriptors();
    int count = take_options(argv + 1, OPTION_LETTERS, &options);
    if (count < 0)
        fail("usage", "bad option %s; usage: shell [-sI] [-c COMMAND] [SCRIPT] [WORD...]",
             options.culprit);
    bool has_script = !options.value && !(options.given & FROM_STANDARD_INPUT) && count > 0;
    bool interactive = !options.value && !has_script && !(options.given & NOT_INTERACTIVE);

    import_environment();
    set_standard_variables(interactive);
    set_string("shell.argv0", argv[has_script]);
    set_variable("shell.argv", argv + 1 + has_script, count - has_script);
    if (options.value)
        end_process(run_outermost_text(options.value));
    if (has_script)
        end_process(run_script(argv[1], true));
    end_process(interactive ? interact(true) : run_standard_input());
}
