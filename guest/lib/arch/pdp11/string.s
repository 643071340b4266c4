; The busiest string functions, at two to four instructions a character.

        .text
        .globl  _strlen
_strlen:
        mov     r0, r1
1:      tstb    (r0)+
        bne     1b
        sub     r1, r0
        dec     r0
        rts     pc

        .text
        .globl  _strcpy
_strcpy:
        mov     r0, -(sp)
1:      movb    (r1)+, (r0)+
        bne     1b
        mov     (sp)+, r0
        rts     pc

        .text
        .globl  _strcmp
_strcmp:
        cmpb    (r0), (r1)+
        bne     1f
        tstb    (r0)+
        bne     _strcmp
        clr     r0
        rts     pc
1:      blo     2f
        mov     #1, r0
        rts     pc
2:      mov     #-1, r0
        rts     pc
