; The boot ROM for floppy disks. It is entered and left as boot.s is.
;
; A bootstrap starts at sector 1 of track 1. An RX01's reads the rest of itself. From an RX02 come
; sectors 1, 3, 5 and 7, in whichever density the diskette has.

RX = 0177170
DONE = 040
DOUBLE = 0400
STACK = 04000

        .text first
        br      rx
        br      ry

        .ascii  "XD"
rx:     mov     pc, r4
        mov     #STACK, sp
        jsr     pc, start
        jsr     pc, read
        bmi     failed
        mov     #3, (r1)                ; empty the buffer
1:      bitb    #0200 + DONE, (r1)
        beq     1b
        bpl     enter
        movb    2(r1), (r2)+
        br      1b

        .ascii  "YD"
ry:     mov     pc, r4
        mov     #STACK, sp
        jsr     pc, start
        jsr     pc, read
        bpl     empty
        bis     #DOUBLE, r3
next:   jsr     pc, read
        bmi     failed
empty:  mov     #64, -(sp)              ; words in a sector
        bit     #DOUBLE, r3
        beq     1f
        asl     (sp)
1:      mov     r3, -(sp)
        bic     #4, (sp)                ; empty the buffer, not read
        mov     (sp)+, (r1)
        jsr     pc, asked
        mov     (sp), 2(r1)
        jsr     pc, asked
        mov     r2, 2(r1)
        jsr     pc, done
        bmi     failed
        add     (sp), r2
        add     (sp)+, r2
        add     #2, r5
        cmp     r5, #7
        blos    next

enter:  mov     #02000, sp
        add     #12, r4
        clr     r2
        clr     r3
        clr     r5
        clr     pc

failed: halt
        br      failed

; Gives the address in r2, the command to read in r3, and the sector in r5.
start:  reset
        mov     #RX, r1
        clr     r2
        mov     #7, r3
        mov     #1, r5
        tst     r0
        beq     done
        bis     #020, r3
        br      done

; Reads a sector into the controller's buffer. N says that it failed.
read:   mov     r3, (r1)
        jsr     pc, asked
        mov     r5, 2(r1)
        jsr     pc, asked
        mov     #1, 2(r1)
done:   bit     #DONE, (r1)
        beq     done
        tst     (r1)
        rts     pc

asked:  tstb    (r1)
        bpl     asked
        rts     pc
