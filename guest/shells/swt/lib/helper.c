#include <fdio.h>
#include <helper.h>
#include <process.h>
#include <stdlib.h>
#include <subsystem.h>
#include <tool.h>
#include <unistd.h>

#define SETTING_SIZE 256

_Noreturn void become(const char *const command[], char **more)
{
    static StringList words;
    while (*command)
        strlist_add(&words, *command++);
    while (*more)
        strlist_add(&words, *more++);
    execv(words.items[0], words.items);
    die(1, "%s: can't run", words.items[0]);
}

int output_of(const char *const command[], char **more)
{
    int file = open_temporary("/tmp");
    if (file < 0)
        die(1, "can't make a temporary file");
    int child = fork();
    if (child < 0)
        die(1, "%s: can't make a process", command[0]);
    if (child == 0) {
        dup2(file, 1);
        close(file);
        become(command, more);
    }
    if (wait_for_child(child) != 0)
        exit(1);
    lseek(file, 0, SEEK_SET);
    return file;
}

/* A variable of the calling shell, or NULL if it has none of that name. */
static const char *setting(const char *name, char value[SETTING_SIZE])
{
    return svget(name, value, SETTING_SIZE) == SWT_ERR ? NULL : value;
}

static char **next_slash(char **words)
{
    while (*words && !equal(*words, "/"))
        words++;
    return words;
}

void spool_output_of(const char *const command[], char **words)
{
    static char destination[SETTING_SIZE], form[SETTING_SIZE];
    static Text options;
    char **slash = next_slash(words);
    if (*slash) {
        for (char **word = slash + 1, **end = next_slash(word); word < end; word++)
            text_printf(&options, "%s/", *word);
        *slash = NULL;
    }
    int listing = output_of(command, words);
    const char *wanted = text_string(&options);
    if (!spool(listing, wanted, setting("_prt_dest", destination), setting("_prt_form", form)))
        die(1, "/dev/lps/%s: can't print", wanted);
}
