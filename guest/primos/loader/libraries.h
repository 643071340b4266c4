/* Libraries of Prime object files. */
#pragma once

/* Prime's own libraries, which the loader reads last, are lost. This writes ones that link a program to our entries. */
void make_default_libraries(void);

/* The command EDB FROM TO, as far as `mklib` uses it. Returns an error code. */
int edit_library(void);
