; On-units, non-local gotos, and faults as conditions.
        eal     pb+making
        link    jsxb MKONU$
        call    MKON$F "ILLEGAL_SEGNO$", 14, leaver
        call    MKLB$F place, label
        call    SIGNL$ v"TRIAL", 0, 0, 0, 0, 0
        call    TNOU "resumed", 7
        pcl     inner
        call    TNOU "unreached", 9
landed: call    TNOU "landed", 6
        call    RVONU$ v"TRIAL"
        call    SIGNL$ v"TRIAL", 0, 0, 0, 0, 0
        call    TNOU "unreached", 9

        .macro  procedure name
\name:  .word   04000, . + 8, 20, 0, 012, 0, 04000, 0, 014000
        .endm

        procedure inner
        call    MKON$F "CLEANUP$", 8, cleaner
        lda     [nowhere]

        procedure cleaner
        call    TNOU "cleaned up", 10
        prtn

        procedure leaver
        call    PL1$NL label

; It is given a pointer to a pointer to the condition, in which word 026 points at the name.
namer:  .word   04000, . + 8, 20, 0, 012, 1, 04000, 0, 014000
        argt
        eaxb    [sb+012]
        eaxb    [xb+0]
        eaxb    [xb+026]
        ldl     xb+1
        stl     pb+buffer
        call    TNOU buffer, 4
        prtn

making: .word   04000, trial, 0, 04000, descriptor, 0
trial:  .word   5
        .packed "TRIAL"
descriptor: .word 04000, namer, 0, 0
place:  .word   landed
label:  .space  4
nowhere: .word  05000, 0
