; The boot ROM, at 773000 and entered there.
;
; The switch register says where to boot from: bits 0-2 the unit, bits 3-5 the device (0 RP, 1 RK).
; The first two blocks are read to address 0 and entered there as DEC's bootstraps would: the unit
; in r0, the controller's status register in r1, and r4 sixteen bytes past the device's two-letter
; name. On any error the machine halts.

SWITCHES = 0177570
RP = 0176700
RK = 0177404
WORDS = 512

        .text first
        reset
        mov     #02000, sp
        mov     @#SWITCHES, r0
        mov     r0, r2
        bic     #0177770, r0
        bic     #0177707, r2
        beq     rp
        cmp     r2, #010
        beq     rk
failed: halt
        br      failed

        .ascii  "BD"
rp:     mov     pc, r4
        mov     #RP, r1
        mov     #040, 010(r1)           ; clear the controller
        mov     r0, 010(r1)
        mov     #021, (r1)              ; read-in preset: volume valid, block 0
        mov     #010000, 032(r1)        ; 16-bit format
        mov     #-WORDS, 2(r1)
        clr     4(r1)
        mov     #071, (r1)              ; read
        br      finish

        .ascii  "KD"
rk:     mov     pc, r4
        mov     #RK, r1
        mov     r0, r3                  ; the unit goes in the top three bits
        swab    r3
        asl     r3
        asl     r3
        asl     r3
        asl     r3
        asl     r3
        mov     r3, 6(r1)
        mov     #-WORDS, 2(r1)
        clr     4(r1)
        mov     #5, (r1)                ; read

; Both controllers have ready in bit 7, and a failed transfer sets bit 14.
finish: tstb    (r1)
        bpl     finish
        bit     #040000, (r1)
        bne     failed
        clrb    (r1)
        add     #12, r4
        clr     r2
        clr     r3
        clr     r5
        clr     pc
