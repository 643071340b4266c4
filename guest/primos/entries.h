/* The entries of PRIMOS that we supply. */
#pragma once
#include "machine/arguments.h"

/* What a link of that name should point at, or 0 if we lack it. */
far_t entry_named(const char *name);

/* Their names, counting from 0, and then NULL. */
const char *entry_name(size_t index);
