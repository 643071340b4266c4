; Copying and clearing. The double floating accumulator moves four words at a time, unchanged.

; An entry control block, which the code follows.
        .macro  procedure name, frame_size
        .text
        .globl  \name
\name:  .word   TEXT_SEGMENT, . + 8, \frame_size, 0, 0, 0, DATA_SEGMENT, 0177400, 014000
        .endm

COUNT = 012
RESULT = 013

; Copies A words upward from XB to LB, and returns from its caller's procedure, whose frame must
; have 12 words.
        .text
        .globl  copy_words
copy_words:
        sta     sb+COUNT
        arl     4
        beq     2f
        tax
1:      dfld    xb+0
        dfst    lb+0
        dfld    xb+4
        dfst    lb+4
        dfld    xb+8
        dfst    lb+8
        dfld    xb+12
        dfst    lb+12
        eaxb    xb+16
        ealb    lb+16
        bdx     1b
2:      lda     sb+COUNT
        ana     =15
        beq     4f
        tax
        eaxb    xb+0+x
        ealb    lb+0+x
        tca
        tax
3:      lda     xb+0+x
        sta     lb+0+x
        bix     3b
4:      lda     sb+RESULT
        prtn

        procedure _memcpy, 12
        sta     sb+RESULT
        eaxb    lb+0400+x
        tax
        ealb    lb+0400+x
        tya
        jmp     copy_words

; The same for setting A words at LB to zero, or to the word in X. The frame must have 16 words.
PATTERN = 014

        .text
        .globl  clear_words
clear_words:
        ldx     =0
fill_words:
        stx     sb+PATTERN
        sta     sb+COUNT
        arl     5
        beq     2f
        stx     sb+PATTERN + 1
        stx     sb+PATTERN + 2
        stx     sb+PATTERN + 3
        dfld    sb+PATTERN
        tax
1:      dfst    lb+0
        dfst    lb+4
        dfst    lb+8
        dfst    lb+12
        dfst    lb+16
        dfst    lb+20
        dfst    lb+24
        dfst    lb+28
        ealb    lb+32
        bdx     1b
2:      lda     sb+COUNT
        ana     =31
        beq     4f
        tax
        lda     sb+PATTERN
3:      sta     lb+-1+x
        bdx     3b
4:      lda     sb+RESULT
        prtn

        procedure _memset, 16
        sta     sb+RESULT
        sty     sb+COUNT
        tay
        ealb    lb+0400+y
        lda     sb+COUNT
        jmp     fill_words

        procedure _strlen, 12
        sta     sb+RESULT
        tax
1:      lda     lb+0400+x
        beq     2f
        bix     1b
2:      txa
        sub     sb+RESULT
        prtn
