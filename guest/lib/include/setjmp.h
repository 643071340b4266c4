/* Non-local jumps. After one, only `volatile` locals are sure to hold their latest values. */
#pragma once

/* Room for the registers or frame header of either machine. */
typedef int jmp_buf[12];

int setjmp(jmp_buf place);
_Noreturn void longjmp(jmp_buf place, int value);
