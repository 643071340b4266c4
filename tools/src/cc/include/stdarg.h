#pragma once

/* Arguments lie in rising order, each a whole number of ints. */
typedef int *va_list;

#define __va_words(type) ((sizeof(type) + sizeof(int) - 1) / sizeof(int))
#define va_start(list, last) ((void)((list) = __builtin_varargs))
#define va_arg(list, type) (*(type *)(((list) += __va_words(type)) - __va_words(type)))
#define va_copy(to, from) ((void)((to) = (from)))
#define va_end(list) ((void)0)
