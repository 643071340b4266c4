#include "exec.h"

#include <string.h>

#include "error.h"
#include "file.h"
#include "image.h"
#include "lent.h"
#include "page.h"
#include "path.h"
#include "signals.h"

#define COMMAND_TEXT (COMMAND_SIZE - 2)

struct command {
    unsigned size;
    char text[COMMAND_TEXT]; /* the first arguments, with their terminators */
};

/* One page serves every exec, since none sleeps. */
struct exec_page {
    char strings[ARG_MAX];
    struct command commands[MAX_PROCESSES];
};

_Static_assert(ARG_MAX + MAX_PROCESSES * COMMAND_SIZE <= PAGE_SIZE, "exec's page is too small");

static struct arguments gathered;
static unsigned arguments_size; /* without the environment */
static const char *const *own_environment; /* for the exec in hand, if any */

#define SCRATCH ((struct exec_page *)page_map(gathered.page))

/* Appends the strings of a list to those gathered, and adds them to the count. */
static bool gather(address_t list, unsigned *count)
{
    char *strings = SCRATCH->strings;

    for (; list; list += sizeof(address_t)) {
        address_t string;
        if (!copy_in(&string, list, sizeof string))
            return false;
        if (!string)
            break;
        unsigned size = copy_string_in(strings + gathered.size, string, ARG_MAX - gathered.size);
        if (!size)
            return false;
        gathered.size += size;
        ++*count;
    }
    return true;
}

static void gather_own(const char *string, unsigned *count)
{
    unsigned size = strlen(string) + 1;

    if (size > ARG_MAX - gathered.size)
        return;
    memcpy(SCRATCH->strings + gathered.size, string, size);
    gathered.size += size;
    ++*count;
}

static bool gather_all(address_t arguments, address_t environment)
{
    gathered.environment_count = 0;
    if (!gather(arguments, &gathered.argument_count))
        return false;
    arguments_size = gathered.size;
    for (const char *const *own = own_environment; own && *own; own++)
        gather_own(*own, &gathered.environment_count);
    return gather(environment, &gathered.environment_count);
}

static void remember_command(void)
{
    struct exec_page *scratch = SCRATCH;
    struct command *command = &scratch->commands[current->slot];

    command->size = arguments_size < COMMAND_TEXT ? arguments_size : COMMAND_TEXT;
    memcpy(command->text, scratch->strings, command->size);
}

static bool become(struct inode *inode)
{
    struct process *self = current;
    struct image *image = image_get(inode);

    if (!image)
        return false;
    if (!context_exec(&image->program, &gathered)) {
        image_put(image);
        return false;
    }
    if (self->image)
        image_put(self->image);
    self->image = image;
    if (inode->mode & S_ISUID)
        self->effective_uid = inode->uid;
    if (inode->mode & S_ISGID)
        self->effective_gid = inode->gid;
    for (unsigned fd = 0; self->close_on_exec; fd++) {
        if (self->close_on_exec & 1L << fd)
            descriptor_close(fd);
    }
    signal_reset_handlers();
    remember_command();
    return true;
}

/* Runs `sh path argument ...` with the lent system's shell. */
static bool become_lent_shell(const char *path, address_t arguments, address_t environment)
{
    address_t after_name = gathered.argument_count ? arguments + sizeof(address_t) : 0;
    struct inode *shell = lent_shell();

    if (!shell)
        return false;
    gathered.size = gathered.argument_count = 0;
    gather_own("sh", &gathered.argument_count);
    gather_own(path, &gathered.argument_count);
    bool done = gather_all(after_name, environment) && become(shell);
    inode_put(shell);
    return done;
}

bool exec_program(address_t path, address_t arguments, address_t environment)
{
    const char *name = path_fetch(path);
    struct inode *inode = path_find(name);

    if (!inode)
        return false;
    gathered.size = gathered.argument_count = 0;
    bool done = (S_ISREG(inode->mode) || fail_false(EACCES)) && inode_allows(inode, X_OK) &&
                gather_all(arguments, environment) && become(inode);
    /* A lent file is written for its own shell and commands, whoever calls it. */
    if (is_lent(inode) && lent_world_is_foreign()) {
        if (!done && call_error == ENOEXEC)
            done = become_lent_shell(name, arguments, environment);
        if (done)
            lent_enter_world();
    }
    inode_put(inode);
    return done;
}

bool exec_with_environment(address_t path, address_t arguments, const char *const *environment)
{
    own_environment = environment;
    bool done = exec_program(path, arguments, 0);
    own_environment = NULL;
    return done;
}

bool exec_init(void)
{
    static const char path[] = "/etc/init";
    struct inode *inode = path_find(path);

    if (!inode || !page_reserve(1))
        return false;
    gathered.page = page_take();
    gather_own(path, &gathered.argument_count);
    arguments_size = gathered.size;
    bool done = become(inode);
    inode_put(inode);
    return done;
}

void exec_inherit_command(int child_slot)
{
    struct command *commands = SCRATCH->commands;

    memcpy(&commands[child_slot], &commands[current->slot], sizeof *commands);
}

unsigned exec_describe(int slot, char *to)
{
    const struct command *command = &SCRATCH->commands[slot];
    unsigned size = command->size;

    if (size && !command->text[size - 1])
        size--;
    for (unsigned i = 0; i < size; i++)
        to[i] = (command->text[i] & 0377) < ' ' ? ' ' : command->text[i];
    return size;
}
