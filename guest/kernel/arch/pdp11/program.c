/* Reading an a.out file into pages. */
#include <string.h>

#include "content.h"
#include "error.h"
#include "older.h"
#include "page.h"

enum { WRITABLE_TEXT = 0407, SHARED_TEXT = 0410, SEPARATE_SPACES = 0411 };

struct header {
    unsigned magic, text, data, bss, symbols, entry, unused, stripped;
};

/* Nothing tells the kernel when a process first uses floating point, so it must save those
 * registers at every switch. A program is spared that if our linker has put this in the header's
 * unused word. */
#define NO_FLOAT ('n' | 'f' << 8)

static bool plan(struct program *program, const struct header *header)
{
    long data_start = 0, data_size = header->data;

    program->text_size = header->text;
    if (header->magic == WRITABLE_TEXT) {
        program->text_size = 0;
        data_size += header->text;
    } else if (header->magic == SHARED_TEXT) {
        data_start = (long)pages_for(header->text) * PAGE_SIZE;
    }
    if (data_start + data_size + header->bss > (long)LAST_PAGE)
        return fail_false(ENOMEM);
    program->separate = header->magic == SEPARATE_SPACES;
    program->entry = header->entry & ~1u;
    program->data_start = (address_t)data_start;
    program->data_end = (address_t)(data_start + data_size);
    program->bss_end = program->data_end + header->bss;
    return true;
}

/* `offset` is in the file, and the page gets `count` bytes from there. */
static bool read_page(page_t page, struct inode *file, off_t offset, unsigned count)
{
    KERNEL_DATA_ADDRESS[4] = page;
    for (char *to = USER_WINDOW; count;) {
        unsigned span = BLOCK_SIZE - (unsigned)offset % BLOCK_SIZE;
        if (span > count)
            span = count;
        const char *from = content_at(file, offset);
        if (!from)
            return false;
        memcpy(to, from, span);
        to += span;
        offset += span;
        count -= span;
    }
    return true;
}

static bool read_pages(struct program *program, struct inode *file, long size)
{
    if (!page_reserve((unsigned)((size + IN_PAGE) >> PAGE_SHIFT)))
        return false;
    program->page_count = 0;
    for (off_t offset = sizeof(struct header); size > 0; offset += PAGE_SIZE, size -= PAGE_SIZE) {
        page_t page = program->pages[program->page_count++] = page_take();
        if (!read_page(page, file, offset, size < PAGE_SIZE ? (unsigned)size : PAGE_SIZE)) {
            program_unload(program);
            return false;
        }
    }
    return true;
}

bool program_load(struct program *program, struct inode *file)
{
    const struct header *header = (const struct header *)content_at(file, 0);

    if (!header)
        return false;
    long size = (long)header->text + header->data;
    if (header->magic < WRITABLE_TEXT || header->magic > SEPARATE_SPACES || (header->text & 1) ||
        size == 0 || file->size < size + (long)sizeof *header)
        return fail_false(ENOEXEC);
    program->uses_float = has_float && header->unused != NO_FLOAT;
    program->edition = edition_of(file, (const unsigned *)(header + 1));
    return plan(program, header) && read_pages(program, file, size);
}
