/* These programs also run on the host, so they print nothing that depends on the width of int. */
#pragma once
#include <stdint.h>
#include <stdio.h>

#define SHOW(value) printf("%s = %ld\n", #value, (long)(value))
#define SHOW_TEXT(text) printf("%s\n", text)
