; Moving words between segments. Each routine points XB at its source and LB at its destination, which
; is safe because PRTN restores LB.

; An entry control block, which the code follows.
        .macro  procedure name, frame_size
        .text
        .globl  \name
\name:  .word   TEXT_SEGMENT, . + 8, \frame_size, 0, 0, 0, DATA_SEGMENT, 0177400, 014000
        .endm

USER_DATA = 0160000 + 129                ; the context's pointer to the data segment
COPYING_FRAME = 12                      ; what the library's loops need
FIRST = 012
SECOND = 014
COUNT = 016

        procedure _far_pointer, 10
        tab
        txa
        iab
        prtn

; (far, far, count), of which XB points at the last two. Leaves the count in A.
        .macro  take_two_pointers
        stl     sb+FIRST
        ldl     xb+0
        stl     sb+SECOND
        lda     xb+2
        ealb    [sb+FIRST]
        eaxb    [sb+SECOND]
        .endm

        procedure _far_copy, 16
        take_two_pointers
        jmp     copy_words

        procedure _far_clear, 16
        stl     sb+FIRST
        ealb    [sb+FIRST]
        txa
        jmp     clear_words

; (kernel address, user address, count). Leaves the count in A.
        .macro  from_user
        eaxb    [lb+0400+USER_DATA]+x
        tax
        ealb    lb+0400+x
        tya
        .endm

        procedure _read_user, COPYING_FRAME
        from_user
        jmp     copy_words

        procedure _write_user, COPYING_FRAME
        eaxb    lb+0400+x
        tax
        ealb    [lb+0400+USER_DATA]+x
        tya
        jmp     copy_words

        procedure _read_text, COPYING_FRAME
        eaxb    pb+0+x
        tax
        ealb    lb+0400+x
        tya
        jmp     copy_words

; Moves both bases to the end, so that X can count up to 0.
        .macro  count_upward
        tax
        eaxb    xb+0+x
        ealb    lb+0+x
        tca
        tax
        .endm

        procedure _read_user_bytes, 10
        from_user
        beq     2f
        count_upward
1:      lda     xb+0+x
        cal
        sta     lb+0+x
        bix     1b
2:      prtn

        procedure _read_user_string, 12
        from_user
        sta     sb+FIRST
        count_upward
1:      lda     xb+0+x
        cal
        sta     lb+0+x
        beq     2f
        bix     1b
        cra
        prtn
2:      txa
        add     sb+FIRST
        a1a
        prtn

; In these two LB is at the words and XB at the characters.
        .macro  index_words
        take_two_pointers
        tax
        ealb    lb+0+x
        tca
        tax
        .endm

        procedure _pack, 16
        index_words
1:      lda     xb+0
        icr
        era     xb+1
        sta     lb+0+x
        eaxb    xb+2
        bix     1b
        prtn

        procedure _unpack, 16
        index_words
1:      lda     lb+0+x
        icl
        sta     xb+0
        lda     lb+0+x
        cal
        sta     xb+1
        eaxb    xb+2
        bix     1b
        prtn

        procedure _disk_word, 10
        tax
        lda     lb+0401+x
        icr
        era     lb+0400+x
        prtn

        procedure _set_disk_word, 12
        stx     sb+FIRST
        tax
        lda     sb+FIRST
        cal
        sta     lb+0400+x
        lda     sb+FIRST
        icl
        sta     lb+0401+x
        prtn
