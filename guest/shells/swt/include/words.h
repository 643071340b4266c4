/* What the shell and its commands both do with words. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <string.h>
#include <text.h>

#define equal(a, b) (strcmp(a, b) == 0)
#define is_blank(c) ((c) == ' ' || (c) == '\t')

/* words.c */
const char *skip_blanks(const char *s);
void lower_case(char *s);
/* Reads [-][RADIXr]DIGITS, and leaves `*source` after it. */
long read_number(const char **source, int radix);
/* The number that a word starts with, or 0; it stops at the limits of an int. */
int to_int(const char *word);
bool is_integer(const char *word);
/* These count UTF-8 characters rather than bytes. */
int count_characters(const char *s);
const char *skip_characters(const char *s, int count);

/* options.c
 * Takes options out of `words`, wherever they stand. They may be joined, and in either case.
 * In `letters`, a letter may be followed by # (an optional number), = (a required number),
 * + (a number, if joined to it), : (an optional word) or ! (such words are left alone). False if
 * one is bad. */
bool take_options(char **words, const char *letters);
/* NULL if the option was not given; otherwise its value, which may be empty. */
const char *option(int letter);
int option_number(int letter, int otherwise);

/* pager.c */
#define PAGE_PAUSE_AT_END 1
#define PAGE_CLEAR_SCREEN 2
/* Shows a file on a terminal a screenful at a time. False if the reader quit. */
bool page(int from, int to, const char *title, int manner);
