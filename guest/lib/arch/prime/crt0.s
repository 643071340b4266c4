; A program's first instructions. The kernel leaves argc, argv and the environment in the first frame.

        .globl  TEXT_SEGMENT, DATA_SEGMENT
TEXT_SEGMENT = 04000
DATA_SEGMENT = 04001

        .text first
        ldy     sb+014
        sty     lb+0400+_environ
        ldx     sb+013
        lda     sb+012
        pcl     _main
        pcl     _exit

; The stack's root, so no object has the null pointer's address.
        .data first
        .space  4
