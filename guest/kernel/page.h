/* Memory outside the kernel's address space, in pages of PAGE_SIZE characters. */
#pragma once

#include "arch.h"

/* Makes sure that the next `count` calls of page_take succeed, dropping cached programs if it
 * must. Fails with ENOMEM. */
bool page_reserve(unsigned count);

/* A reserved page, not cleared. */
page_t page_take(void);
void page_free(page_t page);
