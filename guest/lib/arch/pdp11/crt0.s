; A program's first instructions. The kernel leaves argc at sp, then the arguments, a null
; pointer and the environment.

        .globl  _main, _exit, _environ

        .text first
        mov     (sp)+, r0
        mov     sp, r1
        mov     r0, r2
        asl     r2
        add     r1, r2
        tst     (r2)+
        mov     r2, _environ
        mov     r2, -(sp)
        jsr     pc, _main
        jsr     pc, _exit

; No object may have the null pointer's address, and a stray null reads as an empty string.
        .data first
        .word   0
