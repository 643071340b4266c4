; A jmp_buf holds r2 to r5, sp as it is after the return, and the return address.

        .text
        .globl  _setjmp
_setjmp:
        mov     r2, (r0)+
        mov     r3, (r0)+
        mov     r4, (r0)+
        mov     r5, (r0)+
        mov     (sp)+, r1
        mov     sp, (r0)+
        mov     r1, (r0)
        clr     r0
        jmp     (r1)

        .text
        .globl  _longjmp
_longjmp:
        mov     (r0)+, r2
        mov     (r0)+, r3
        mov     (r0)+, r4
        mov     (r0)+, r5
        mov     (r0)+, sp
        mov     (r0), -(sp)
        mov     r1, r0
        bne     1f
        inc     r0
1:      rts     pc
