; The first instructions, in place of crt0.s. Programs for PRIMOS lie in segments 4000 and 4001, so we lie elsewhere.

        .globl  TEXT_SEGMENT, DATA_SEGMENT
TEXT_SEGMENT = 04100
DATA_SEGMENT = 04101

        .text first
        ldy     sb+014
        sty     lb+0400+_environ
        ldx     sb+013
        lda     sb+012
        pcl     _main
        pcl     _exit

; The stack's root. By naming our segment, it asks the kernel for a wide process.
        .data first
        .word   DATA_SEGMENT, 0, 0, 0
