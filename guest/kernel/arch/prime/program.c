/* Reading a program's file into pages. It is an a.out of words, left byte first.
 * A program is wide if the first word of its data, in its stack's root, names the segment WIDE_DATA. */
#include "content.h"
#include "context.h"
#include "error.h"
#include "page.h"

#define FORMAT_1 0421
#define ROOT_SIZE 4 /* every program's data starts with its stack's root */

struct header {
    unsigned magic, text, data, bss, symbols, entry, unused, stripped;
};

/* Packs `count` words from the file, starting at byte `offset`. */
static bool read_words(far_t to, struct inode *file, off_t offset, unsigned count)
{
    while (count) {
        unsigned span = (BLOCK_SIZE - (unsigned)offset % BLOCK_SIZE) / 2;
        if (span > count)
            span = count;
        const char *from = content_at(file, offset);
        if (!from)
            return false;
        pack(to, far_pointer(KERNEL_DATA, (size_t)from), span);
        to += span;
        offset += 2 * span;
        count -= span;
    }
    return true;
}

static bool read_section(struct program *program, struct inode *file, off_t offset, unsigned size)
{
    for (unsigned span; size; size -= span, offset += 2 * PAGE_SIZE) {
        page_t page = program->pages[program->page_count++] = page_take();
        span = size < PAGE_SIZE ? size : PAGE_SIZE;
        if (!read_words(far_page(page, 0), file, offset, span))
            return false;
    }
    return true;
}

bool program_load(struct program *program, struct inode *file)
{
    struct header header;

    if (!read_words(far_pointer(KERNEL_DATA, (size_t)&header), file, 0, sizeof header))
        return false;
    off_t text_at = 2 * sizeof header, data_at = text_at + 2L * header.text;
    if (header.magic != FORMAT_1 || header.data < ROOT_SIZE || file->size < data_at + 2L * header.data)
        return fail_false(ENOEXEC);
    if ((long)header.data + header.bss > (long)STACK_START)
        return fail_false(ENOMEM);
    if (!page_reserve(pages_for(header.text) + pages_for(header.data)))
        return false;
    program->text_size = header.text;
    program->data_end = header.data;
    program->bss_end = header.data + header.bss;
    program->page_count = 0;
    if (read_section(program, file, text_at, header.text) && read_section(program, file, data_at, header.data)) {
        program->is_wide = *(unsigned *)page_map(program->pages[pages_for(header.text)]) == WIDE_DATA;
        return true;
    }
    program_unload(program);
    return false;
}
