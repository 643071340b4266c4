#pragma once

/* The PDP-11 instruction that a word would be, in four letters at most. */
const char *opcode_name(unsigned word);
