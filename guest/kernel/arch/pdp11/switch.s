; The switch between processes, and the user's registers that C cannot reach.
; context.c builds on a new process's stack the same words that context_switch pushes.

KERNEL_D_ADDRESS_6 = 0172374
USER_MAP = 0177600

; struct context
SAVED_SP = 0140000
MAP = SAVED_SP + 10
USES_FLOAT = MAP + 64
FLOAT_REGISTERS = USES_FLOAT + 2
FIRST_CONTEXT = 03000
CONTEXT_CLICKS = 030

        .text
        .globl  _context_switch, _map_load, _float_save, _float_load
_context_switch:
        mov     r2, -(sp)
        mov     r3, -(sp)
        mov     r4, -(sp)
        mov     r5, -(sp)
        mfpd    sp
        mov     sp, @#SAVED_SP
        mov     r0, r3
        jsr     pc, _float_save
        mul     #CONTEXT_CLICKS, r3
        add     #FIRST_CONTEXT, r3
        spl     7
        mov     r3, @#KERNEL_D_ADDRESS_6
        mov     @#SAVED_SP, sp
        spl     5
        jsr     pc, _float_load
        mtpd    sp
        mov     (sp)+, r5
        mov     (sp)+, r4
        mov     (sp)+, r3
        mov     (sp)+, r2

        .macro  move_8
        mov     (r0)+, (r1)+
        mov     (r0)+, (r1)+
        mov     (r0)+, (r1)+
        mov     (r0)+, (r1)+
        mov     (r0)+, (r1)+
        mov     (r0)+, (r1)+
        mov     (r0)+, (r1)+
        mov     (r0)+, (r1)+
        .endm

_map_load:
        mov     #MAP, r0
        mov     #USER_MAP, r1
        move_8
        move_8
        move_8
        move_8
        rts     pc

DOUBLE = 0200                           ; and no floating-point traps

_float_save:
        tst     @#USES_FLOAT
        beq     1f
        mov     #FLOAT_REGISTERS, r0
        stfps   (r0)+
        ldfps   #DOUBLE
        std     ac0, (r0)+
        std     ac1, (r0)+
        std     ac2, (r0)+
        std     ac3, (r0)+
        ldd     ac4, ac0
        std     ac0, (r0)+
        ldd     ac5, ac0
        std     ac0, (r0)
1:      rts     pc

_float_load:
        tst     @#USES_FLOAT
        beq     1f
        mov     #FLOAT_REGISTERS + 50, r0
        ldfps   #DOUBLE
        ldd     -(r0), ac0
        std     ac0, ac5
        ldd     -(r0), ac0
        std     ac0, ac4
        ldd     -(r0), ac3
        ldd     -(r0), ac2
        ldd     -(r0), ac1
        ldd     -(r0), ac0
        ldfps   -(r0)
1:      rts     pc

        .globl  _user_sp, _set_user_sp, _set_user_word, _user_instruction
_user_sp:
        mfpd    sp
        mov     (sp)+, r0
        rts     pc

_set_user_sp:
        mov     r0, -(sp)
        mtpd    sp
        rts     pc

_set_user_word:
        mov     r1, -(sp)
        mtpd    (r0)
        rts     pc

_user_instruction:
        mfpi    (r0)
        mov     (sp)+, r0
        rts     pc
