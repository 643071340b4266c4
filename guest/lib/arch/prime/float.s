; Floating point for compiled code. A float is passed as its address.

        .macro  routine name
        .text
        .globl  \name
\name:  .word   TEXT_SEGMENT, . + 8, 10, 0, 0, 0, DATA_SEGMENT, 0177400, 014000
        .endm

        .macro  arithmetic name, operation
        routine \name
        dfld    lb+0400+x
        \operation lb+0400+y
        tax
        dfst    lb+0400+x
        prtn
        .endm

        arithmetic ___float_add, dfad
        arithmetic ___float_subtract, dfsb
        arithmetic ___float_multiply, dfmp
        arithmetic ___float_divide, dfdv

; By subtraction, since p50em's DFCS is wrong for two negative numbers.
        routine ___float_compare
        tay
        dfld    lb+0400+y
        dfsb    lb+0400+x
        lflt
        bne     1f
        lfne
        prtn
1:      tca
        prtn

        routine ___float_from_long
        tax
        ldl     xb+0
        fltl
        dfst    lb+0400+x
        txa
        prtn

        routine ___float_to_long
        tax
        dfld    lb+0400+x
        intl
        prtn
