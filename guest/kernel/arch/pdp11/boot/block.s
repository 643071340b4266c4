; Block 0 of the system disk: reads the kernel from an RP06, and enters it with mapping on.
; The bootstrap leaves the drive in r0 and the controller's address in r1.

TEXT = 02000                            ; physical addresses; the data goes to 0200000
HEADER = TEXT - 16
SECTORS = 22
TRACKS = 19
READ = 071

KERNEL_I_DESCRIPTOR = 0172300
KERNEL_I_ADDRESS = 0172340
MMR0 = 0177572
WHOLE_PAGE = 077406
PAGE_6 = 0140000

        .text first
start:  nop                             ; DEC's ROMs look for this
        mov     #HEADER, sp
        bic     #0177770, r0
        mov     r0, 010(r1)
        mov     #021, (r1)              ; read-in preset
        mov     #010000, 032(r1)        ; 16-bit format

; Reading more than the kernel has does no harm, so take all that there is room for.
        mov     #KERNEL_BLOCK, r3
        mov     #HEADER, 4(r1)
        mov     #-31 * 1024, 2(r1)
        mov     #READ, r4
        jsr     pc, read
        cmp     @#HEADER, #0411
        bne     failed

; Read the data again, starting early enough for its first byte to fall at 0200000.
        mov     @#HEADER + 2, r3
        add     #16, r3
        mov     r3, r2
        bic     #0177000, r2
        neg     r2
        bne     1f
        bis     #0400, r4               ; exactly 0200000: the address has its bit 16
1:      mov     r2, 4(r1)
        clrb    r3
        swab    r3
        asr     r3
        add     #KERNEL_BLOCK, r3
        mov     #-[16 * 1024 + 256], 2(r1)
        jsr     pc, read

; The kernel starts at address 0, where this code is. So move to page 6 before giving it page 0.
        mov     #WHOLE_PAGE, r2
        mov     r2, @#KERNEL_I_DESCRIPTOR
        mov     r2, @#KERNEL_I_DESCRIPTOR + 12
        mov     r2, @#KERNEL_I_DESCRIPTOR + 14
        clr     @#KERNEL_I_ADDRESS
        clr     @#KERNEL_I_ADDRESS + 12
        mov     #0177600, @#KERNEL_I_ADDRESS + 14
        mov     #1, @#MMR0
        add     #PAGE_6, pc
        mov     #TEXT / 64, @#KERNEL_I_ADDRESS
        clr     pc

; Gives command r4 for block r3.
read:   clr     r2
        div     #SECTORS * TRACKS, r2
        mov     r2, 034(r1)
        clr     r2
        div     #SECTORS, r2
        swab    r2
        bis     r3, r2
        mov     r2, 6(r1)
        mov     r4, (r1)
1:      tstb    (r1)
        bpl     1b
        bit     #040000, (r1)
        bne     failed
        rts     pc

failed: halt
        br      failed
