; far.h. The loops point LB at the far words, which is safe because PRTN restores it.

; An entry control block, which the code follows. The far pointer is kept in the frame.
        .macro  procedure name
        .text
        .globl  \name
\name:  .word   TEXT_SEGMENT, . + 8, 14, 0, 0, 0, DATA_SEGMENT, 0177400, 014000
        stl     sb+FAR
        .endm

FAR = 012
BYTE = 014

        procedure _far_get
        lda     [sb+FAR]
        prtn

        procedure _far_get_long
        ldl     [sb+FAR]
        prtn

        procedure _far_put
        txa
        sta     [sb+FAR]
        prtn

        procedure _far_put_long
        ldl     xb+0
        stl     [sb+FAR]
        prtn

        procedure _far_read
        ealb    lb+0400+x
        eaxb    [sb+FAR]
        tya
        jmp     copy_words

        procedure _far_write
        eaxb    lb+0400+x
        ealb    [sb+FAR]
        tya
        jmp     copy_words

; Points XB at our bytes, and LB past the far words so that X can count up to 0.
        .macro  index_words
        eaxb    lb+0400+x
        ealb    [sb+FAR]+y
        tya
        beq     2f
        tca
        tax
        .endm

        procedure _far_pack
        index_words
1:      lda     xb+0
        icr
        era     xb+1
        sta     lb+0+x
        eaxb    xb+2
        bix     1b
2:      prtn

        procedure _far_unpack
        index_words
1:      lda     lb+0+x
        icl
        sta     xb+0
        lda     lb+0+x
        cal
        sta     xb+1
        eaxb    xb+2
        bix     1b
2:      prtn

; Leaves the word's place in X and the word in A, and sets C for its right byte.
        .macro  find_byte
        txa
        arl     1
        tax
        lda     [sb+FAR]+x
        .endm

        procedure _far_get_byte
        find_byte
        bcs     1f
        ica
1:      cal
        prtn

        procedure _far_put_byte
        tya
        cal
        sta     sb+BYTE
        find_byte
        bcs     1f
        cal
        ica
        era     sb+BYTE
        ica
        jmp     2f
1:      car
        era     sb+BYTE
2:      sta     [sb+FAR]+x
        prtn
