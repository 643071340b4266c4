/* /etc/lent is one line: the edition, the first and last lent inodes, and the world. */
#include "lent.h"

#include <string.h>

#include "content.h"
#include "path.h"
#include "process.h"

#define LONGEST_LINE 48
#define SHELL "/bin/sh"

enum edition lent_edition;

static struct inode *lent_world;
static char shell_path[LONGEST_LINE + sizeof SHELL];

/* Takes a decimal number and the blank after it. */
static unsigned take_number(const char **text)
{
    unsigned number = 0;

    while (**text >= '0' && **text <= '9')
        number = number * 10 + *(*text)++ - '0';
    *text += **text == ' ';
    return number;
}

static void read_description(struct inode *file)
{
    char line[LONGEST_LINE];
    const char *text = file->size > 0 && file->size <= LONGEST_LINE ? content_at(file, 0) : NULL;

    if (!text)
        return;
    memcpy(line, text, (unsigned)file->size);
    line[(unsigned)file->size - 1] = '\0';
    lent_edition = line[0] == '6' ? SIXTH_EDITION : line[0] == 'p' ? PWB_EDITION : SEVENTH_EDITION;
    if ((text = strchr(line, ' ')) == NULL)
        return;
    text++;
    file->volume->first_lent = take_number(&text);
    file->volume->last_lent = take_number(&text);
    lent_world = path_find(text);
    strcat(strcpy(shell_path, text), SHELL);
}

void lent_start(void)
{
    struct inode *file = path_find("/etc/lent");

    if (file) {
        read_description(file);
        inode_put(file);
    }
}

/* After chroot, that world is out of reach. */
bool lent_world_is_foreign(void)
{
    return lent_world && current->world != lent_world && current->root == INIT->root;
}

void lent_enter_world(void)
{
    if (current->world)
        inode_put(current->world);
    current->world = lent_world;
    inode_hold(lent_world);
}

struct inode *lent_shell(void)
{
    return path_find(shell_path);
}
