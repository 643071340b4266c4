/* The built-in commands that all three shells have. */
#include <shell.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

void do_nothing(Node *command, const Stage *stage)
{
    (void)command, (void)stage;
}

void do_chdir(Node *command, const Stage *stage)
{
    (void)stage;
    char **words = command->words;
    if (!words[1])
        fail("%s: arg count", words[0]);
    else if (chdir(file_name(words[1])) < 0)
        fail("%s: bad directory", words[0]);
}

void do_wait(Node *command, const Stage *stage)
{
    (void)command, (void)stage;
    await_all();
}

/* `login` and `newgrp` take the shell's place. */
void do_login(Node *command, const Stage *stage)
{
    (void)stage;
    char **words = plain_words(command);
    if (interactive)
        execv(words[0][0] == 'l' ? "/bin/login" : "/bin/newgrp", words);
    if (FINISHES_LINE_AFTER_ERROR)
        fail("%s: cannot execute", words[0]);
    else /* where an error would end the shell at once, this is none */
        dprintf(2, "%s: cannot execute\n", words[0]);
}

const Builtin *find_in(const Builtin *table, const char *name)
{
    for (; table->name; table++) {
        if (table->name[0] == name[0] && strcmp(table->name, name) == 0)
            return table;
    }
    return NULL;
}
