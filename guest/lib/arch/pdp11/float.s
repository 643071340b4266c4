; Floating point for compiled code, on the FP11. A float is passed as its address.

; Double precision, long integers, and a trap on overflow or a failed conversion.
MODE = 01700

        .text
        .globl  fltused
fltused:

        .macro  arithmetic name, operation
        .globl  \name
\name:  ldfps   #MODE
        ldd     (r1), ac0
        \operation @2(sp), ac0
        std     ac0, (r0)
        rts     pc
        .endm

        arithmetic ___float_add, addd
        arithmetic ___float_subtract, subd
        arithmetic ___float_multiply, muld
        arithmetic ___float_divide, divd

        .globl  ___float_compare, ___float_from_long, ___float_to_long
___float_compare:
        ldfps   #MODE
        ldd     (r1), ac0
        cmpd    (r0), ac0
        cfcc
        bgt     1f
        sxt     r0
        rts     pc
1:      mov     #1, r0
        rts     pc

___float_from_long:
        ldfps   #MODE
        ldcld   2(sp), ac0
        std     ac0, (r0)
        rts     pc

___float_to_long:
        ldfps   #MODE
        ldd     (r0), ac0
        stcdl   ac0, -(sp)
        mov     (sp)+, r0
        mov     (sp)+, r1
        rts     pc
