; The boot ROM, at 773000.
;
; It starts with an entry for each kind of device, and takes the unit in r0. The first blocks are read
; to address 0 and entered there as DEC's bootstraps would: the unit in r0, the controller's status
; register in r1, and r4 sixteen bytes past the device's two-letter name. A paper tape is read as
; DEC's absolute loader would read it. On any error the machine halts.

RP = 0176700
RK = 0177404
RL = 0174400
TM = 0172522
READER = 0177550
WORDS = 512

        .text first
        br      rp
        br      rk
        br      rl
        br      tm
        br      paper
        br      first
paper:  jmp     ptr

        .ascii  "RD"
rm:

        .ascii  "BD"
rp:     mov     pc, r4
        reset
        mov     #RP, r1
        mov     #040, 010(r1)           ; clear the controller
        mov     r0, 010(r1)
        mov     #021, (r1)              ; read-in preset: volume valid, block 0
        mov     #010000, 032(r1)        ; 16-bit format
        cmp     026(r1), #020024        ; the types from here up are RMs
        blo     1f
        mov     #rm + 2, r4
1:      mov     #-WORDS, 2(r1)
        mov     #071, (r1)              ; read
        br      finish

        .ascii  "KD"
rk:     mov     pc, r4
        reset
        mov     #RK, r1
        mov     r0, r3
        swab    r3                      ; the 11/20 has no ASH
        asl     r3
        asl     r3
        asl     r3
        asl     r3
        asl     r3
        mov     r3, 6(r1)
        mov     #-WORDS, 2(r1)
        mov     #5, (r1)                ; read
        br      finish

; DEC's tapes have a label and then their bootstrap. Bell Labs' start with a program, which has the magic
; number 407. The second record of those may be a directory, or a bootstrap for another controller.
first:  clr     r5
        br      1f
tm:     mov     pc, r5
1:      br      2f
        .ascii  "TM"
2:      mov     pc, r4
        reset
        mov     #TM, r1
        mov     r0, r3
        swab    r3
        bis     #060017, r3             ; nine tracks; rewind
        mov     r3, (r1)
rewind: tstb    (r1)
        bpl     rewind
        clr     @#0
        movb    #3, (r1)                ; read a record of any length
label:  tstb    (r1)
        bpl     label
        tst     r5
        beq     finish
        cmp     @#0, #0407
        beq     finish
        clr     2(r1)
        clr     4(r1)
        movb    #3, (r1)
        br      finish

        .ascii  "LD"
rl:     mov     pc, r4
        reset
        mov     #RL, r1
        mov     r0, r3
        swab    r3
        bis     #010, r3                ; read a header, to find the heads
        mov     r3, (r1)
header: tstb    (r1)
        bpl     header
        mov     6(r1), r2
        bic     #0177, r2
        inc     r2
        mov     r2, 4(r1)
        movb    #6, (r1)                ; seek outward by that many cylinders
seek:   tstb    (r1)
        bpl     seek
        clr     4(r1)
        mov     #-WORDS, 6(r1)
        movb    #014, (r1)              ; read

; Every controller has ready in bit 7 and an error in bit 15. The RP's bit 15 is also any drive's call
; for attention, so its bit 14 is tested instead.
finish: tstb    (r1)
        bpl     finish
        mov     (r1), r2
        cmp     r1, #RP
        bne     check
        asl     r2
check:  tst     r2
        bmi     failed
        cmp     r1, #RL                 ; a write there would start a function
        beq     enter
        cmp     r1, #TM                 ; PWB's loader knows a TM11 by the function that is left there
        beq     enter
        clrb    (r1)
enter:  mov     #02000, sp
        add     #12, r4
        clr     r2
        clr     r3
        clr     r5
        clr     pc

failed: halt
        br      failed

; A block is the word 1, its length, an address, data and a checksum. One with no data ends the tape,
; and its address is the start, unless that is odd. Any memory may be loaded, so no stack is used:
; `frame` and `word` return through r5 and sp.
ptr:    reset
block:  clr     r0                      ; the checksum
        mov     pc, r5
        br      frame
        decb    r3
        bne     block
        mov     pc, r5
        br      frame
        mov     pc, sp
        br      word
        mov     r4, r2                  ; the length
        mov     pc, sp
        br      word
        mov     r4, r1                  ; the address
        sub     #6, r2
        mov     r2, sp
data:   mov     pc, r5
        br      frame
        tst     r2
        beq     sum
        movb    r3, (r1)+
        dec     r2
        br      data
sum:    tstb    r0
        bne     failed
        tst     sp
        bne     block
        bit     #1, r1
        bne     failed
        mov     #0157500, sp
        jmp     (r1)

word:   mov     pc, r5
        br      frame
        mov     r3, r4
        mov     pc, r5
        br      frame
        swab    r3
        bis     r3, r4
        jmp     2(sp)

frame:  inc     @#READER
poll:   bit     #0100200, @#READER
        beq     poll
        bmi     failed
        mov     @#READER+2, r3
        add     r3, r0
        jmp     2(r5)
