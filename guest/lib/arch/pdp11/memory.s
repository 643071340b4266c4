; memcpy and memset, on which the speed of fork, exec, read and write rests. Each jumps into an
; unrolled loop at the place that leaves a whole number of rounds.

        .macro  copy_8_words
        mov     (r1)+, (r0)+
        mov     (r1)+, (r0)+
        mov     (r1)+, (r0)+
        mov     (r1)+, (r0)+
        mov     (r1)+, (r0)+
        mov     (r1)+, (r0)+
        mov     (r1)+, (r0)+
        mov     (r1)+, (r0)+
        .endm

        .macro  copy_8_bytes
        movb    (r1)+, (r0)+
        movb    (r1)+, (r0)+
        movb    (r1)+, (r0)+
        movb    (r1)+, (r0)+
        movb    (r1)+, (r0)+
        movb    (r1)+, (r0)+
        movb    (r1)+, (r0)+
        movb    (r1)+, (r0)+
        .endm

        .macro  set_8_words
        mov     r1, (r0)+
        mov     r1, (r0)+
        mov     r1, (r0)+
        mov     r1, (r0)+
        mov     r1, (r0)+
        mov     r1, (r0)+
        mov     r1, (r0)+
        mov     r1, (r0)+
        .endm

        .text
        .globl  _memcpy
_memcpy:
        mov     r0, -(sp)
        mov     r2, -(sp)
        mov     6(sp), r2
        beq     5f
        cmp     r2, #8
        bhis    2f
1:      movb    (r1)+, (r0)+
        sob     r2, 1b
5:      mov     (sp)+, r2
        mov     (sp)+, r0
        rts     pc

2:      mov     r3, -(sp)
        bit     #1, r0
        beq     1f
        movb    (r1)+, (r0)+
        dec     r2
1:      mov     r2, r3
        bit     #1, r1
        bne     unaligned
        mov     r2, -(sp)
        bic     #0177701, r3
        neg     r3
        ash     #-6, r2
        bic     #0176000, r2
        inc     r2
        jmp     2f(r3)
1:      copy_8_words
        copy_8_words
        copy_8_words
        copy_8_words
2:      sob     r2, 1b
        asr     (sp)+
        bcc     copied
        movb    (r1), (r0)
copied: mov     (sp)+, r3
        br      5b

unaligned:
        bic     #0177760, r3
        asl     r3
        neg     r3
        ash     #-4, r2
        bic     #0170000, r2
        inc     r2
        jmp     2f(r3)
1:      copy_8_bytes
        copy_8_bytes
2:      sob     r2, 1b
        br      copied

        .text
        .globl  _memset
_memset:
        mov     r0, -(sp)
        mov     r2, -(sp)
        mov     r3, -(sp)
        mov     8(sp), r2
        beq     3f
        movb    r1, -(sp)               ; the byte in both halves of a word
        movb    r1, 1(sp)
        mov     (sp), r1
        bit     #1, r0
        beq     1f
        movb    r1, (r0)+
        dec     r2
1:      mov     r2, (sp)
        mov     r2, r3
        bic     #0177701, r3
        neg     r3
        ash     #-6, r2
        bic     #0176000, r2
        inc     r2
        jmp     2f(r3)
1:      set_8_words
        set_8_words
        set_8_words
        set_8_words
2:      sob     r2, 1b
        asr     (sp)+
        bcc     3f
        movb    r1, (r0)
3:      mov     (sp)+, r3
        mov     (sp)+, r2
        mov     (sp)+, r0
        rts     pc
