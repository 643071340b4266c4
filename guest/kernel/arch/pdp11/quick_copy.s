; The usual case of copy_in and copy_out: bytes that lie in the mapped part of one page.
; copy.c has all the other cases.

KERNEL_D_ADDRESS_4 = 0172370
USER_WINDOW = 0100000

; struct context
DATA_ADDRESSES = 0140000 + 58
DATA_START = 0140000 + 126
STACK_START = DATA_START + 2
FILLED = STACK_START + 2

; Turns a user's address into one in the window, or goes elsewhere with the arguments untouched.
        .macro  reach address, otherwise
        mov     r2, -(sp)
        mov     r3, -(sp)
        mov     \address, r2
        ash     #-12, r2
        bic     #0177761, r2            ; twice the page
        mov     \address, r3
        bic     #0160000, r3
        add     6(sp), r3               ; where the bytes end in it
        bcs     \otherwise
        cmp     r3, FILLED(r2)
        blos    1f
        cmp     \address, @#STACK_START
        blo     \otherwise
        cmp     r3, #020000
        bhi     \otherwise
1:      mov     DATA_ADDRESSES(r2), @#KERNEL_D_ADDRESS_4
        bic     #0160000, \address
        bis     #USER_WINDOW, \address
        .endm

        .text
        .globl  _copy_in, _copy_out, _copy_in_by_pages, _copy_out_by_pages, _memcpy
_copy_in:
        reach   r1, slow_in
        br      copy

_copy_out:
        cmp     r0, @#DATA_START
        blo     by_pages
        reach   r0, slow_out
copy:   mov     (sp)+, r3
        mov     (sp), r2
        mov     4(sp), (sp)
        jsr     pc, _memcpy
        tst     (sp)+
        mov     #1, r0
        rts     pc

slow_in:
        mov     (sp)+, r3
        mov     (sp)+, r2
        jmp     _copy_in_by_pages

slow_out:
        mov     (sp)+, r3
        mov     (sp)+, r2
by_pages:
        jmp     _copy_out_by_pages

        .text
        .globl  _copy_through_nul
_copy_through_nul:
        mov     r2, -(sp)
        mov     4(sp), r2
1:      movb    (r1)+, (r0)+
        beq     2f
        sob     r2, 1b
        clr     r0
2:      mov     (sp)+, r2
        rts     pc
