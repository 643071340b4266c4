#include "image.h"

#include "error.h"
#include "inode.h"
#include "page.h"

static struct image images[MAX_IMAGES];
static unsigned uses;

#define FOR_EACH_IMAGE(image) \
    for (struct image *image = images; image < images + MAX_IMAGES; image++)

void program_unload(struct program *program)
{
    while (program->page_count)
        page_free(program->pages[--program->page_count]);
}

static struct image *free_entry(void)
{
    do {
        FOR_EACH_IMAGE(image) {
            if (!image->users && !image->inode)
                return image;
        }
    } while (image_evict());
    return fail_null(ENOMEM);
}

struct image *image_get(struct inode *inode)
{
    struct image *image = inode->image;

    if (!image) {
        image = free_entry();
        if (!image || !program_load(&image->program, inode))
            return NULL;
        image->inode = inode;
        inode->image = image;
    }
    image->users++;
    image->last_use = ++uses;
    return image;
}

void image_put(struct image *image)
{
    if (--image->users == 0 && !image->inode)
        program_unload(&image->program);
}

void image_forget(struct inode *inode)
{
    struct image *image = inode->image;

    inode->image = NULL;
    image->inode = NULL;
    if (!image->users)
        program_unload(&image->program);
}

bool image_evict(void)
{
    struct image *oldest = NULL;

    FOR_EACH_IMAGE(image) {
        if (image->inode && !image->users &&
            (!oldest || uses - image->last_use > uses - oldest->last_use))
            oldest = image;
    }
    if (oldest)
        image_forget(oldest->inode);
    return oldest != NULL;
}
