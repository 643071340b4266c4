; The ways between a program and the kernel that C cannot spell.

; An entry control block, which the code follows.
        .macro  procedure name, frame_size
        .text
        .globl  \name
\name:  .word   TEXT_SEGMENT, . + 8, \frame_size, 0, 0, 0, DATA_SEGMENT, 0177400, 014000
        .endm

; system_call(number, a, b, c, d) returns the first result, and system_call_long both.
        procedure _system_call_long, 12
        jmp     call

        procedure _system_call, 12
call:   sta     sb+012
        ldl     xb+0
        ile
        lda     sb+012
        pcl     [gate]
        bdx     1f                      ; X is 1 plus the error
        prtn
1:      stx     lb+0400+_errno
        prtn
gate:   .word   6, 0

; The kernel enters a handler here, in a frame that holds the signal and the interrupted registers.
        .text
        .globl  _signal_entry
_signal_entry:
        lda     sb+012
        pcl     _signal_caught
        rrst    sb+013
        prtn

; A jmp_buf is the header of setjmp's own frame, and where that frame was.
HEADER = 10

        procedure _setjmp, 10
        tax
        eaxb    lb+0400+x
        ldx     =HEADER
1:      lda     sb+-1+x
        sta     xb+-1+x
        bdx     1b
        eal     sb+0
        stl     xb+HEADER
        cra
        prtn

        procedure _longjmp, 10
        tay
        eaxb    lb+0400+y
        txa
        bne     1f
        lt
1:      tay
        ldl     xb+HEADER
        stlr    015                     ; SB
        ldx     =HEADER
1:      lda     xb+-1+x
        sta     sb+-1+x
        bdx     1b
        tya
        prtn
