/* The string instructions, which a Prime 400 leaves to software. */
#pragma once
#include <stdbool.h>

/* Carries one out on the registers that RSAV saved, and the keys. False if it is none of them. */
bool string_instruction(unsigned opcode, const unsigned *registers, unsigned *keys);
