; The kernel's first instructions. The boot block enters with the drive in r0, mapping on, and
; only two pages to rely on: the first of the text, and the devices. machine.h has the layout.

KERNEL_I_DESCRIPTOR = 0172300
KERNEL_I_ADDRESS = 0172340
KERNEL_D_ADDRESS = 0172360
MMR3 = 0172516
PS = 0177776
WHOLE_PAGE = 077406
STACK_TOP = 0143000
FRAME_SIZE = 16

        .globl  _machine_start, _enter_user, _edata, _end

        .text first
        mov     r0, r5
        mov     #KERNEL_I_DESCRIPTOR, r0
        mov     #16, r1
1:      mov     #WHOLE_PAGE, (r0)+
        sob     r1, 1b
        mov     (r0), r2                ; the text's first page
        mov     #7, r1
1:      mov     r2, (r0)+
        add     #0200, r2
        sob     r1, 1b

        mov     #KERNEL_D_ADDRESS, r0
        mov     #02000, r2
        mov     #6, r1
1:      mov     r2, (r0)+
        add     #0200, r2
        sob     r1, 1b
        mov     #03000, (r0)+           ; the context of slot 0
        mov     #0177600, (r0)
        mov     #025, @#MMR3            ; 22 bits; data spaces for kernel and user
        mov     @#KERNEL_I_ADDRESS, r2
        add     #7 * 0200, r2
        mov     r2, @#KERNEL_I_ADDRESS + 14

        mov     #_edata, r0
1:      clr     (r0)+
        cmp     r0, #_end
        blo     1b
        mov     #0140000, r0
1:      clr     (r0)+
        cmp     r0, #STACK_TOP
        blo     1b

        mov     #STACK_TOP - FRAME_SIZE, sp
        mov     #030240, @#PS           ; as after a trap from user mode
        mov     @#010, r2               ; is there a floating-point unit?
        mov     #absent, @#010
        mov     #1, r0
        cfcc
        movb    r0, _has_float
        mov     r2, @#010
        mov     r5, r0
        jsr     pc, _machine_start
        jmp     _enter_user

        .globl  _probe
_probe: mov     @#4, r1
        mov     #absent, @#4
        tst     (r0)
        mov     r1, @#4
        tst     r0
        beq     1f
        mov     #1, r0
1:      rts     pc

absent: clr     r0
        rti

        .globl  _machine_halt
_machine_halt:
        spl     7
        halt
        br      _machine_halt

        .bss
        .globl  _has_float
_has_float:
        .space  2
