/* Diagnostics: one formatted line on descriptor 2. The newline is supplied. */
#pragma once

void complain(const char *format, ...);
_Noreturn void die(int status, const char *format, ...);
