; The boot ROM for the RK611's disks and the TS11's tape. It is entered and left as boot.s is.

HK = 0177440
TSSR = 0172522
WORDS = 512
; A TS11 takes its commands from memory, so they are built here, past the record that is read.
PACKET = 01000
SETTINGS = 01010
MESSAGE = 01020

        .text first
        br      hk
        br      ts

        .ascii  "MD"
hk:     mov     pc, r4
        reset
        mov     #HK, r1
        mov     r0, 010(r1)
        mov     012(r1), r3             ; every command must name the drive's type
        bic     #0177377, r3
        asl     r3
        asl     r3
        add     #3, r3                  ; acknowledge the pack
        mov     r3, (r1)
1:      tstb    (r1)
        bpl     1b
        mov     #-WORDS, 2(r1)
        add     #021 - 3, r3            ; read
        mov     r3, (r1)
        br      finish

        .ascii  "SM"
ts:     mov     pc, r4
        reset
        mov     #TSSR, r1
        mov     #PACKET, r2
        mov     #0140004, (r2)+         ; set the characteristics
        mov     #SETTINGS, (r2)+
        clr     (r2)+
        mov     #8, (r2)+
        mov     #MESSAGE, (r2)+
        clr     (r2)+
        mov     #14, (r2)+
        clr     (r2)
        mov     #2, r3
1:      mov     #PACKET, -2(r1)         ; the second time round, this reads the label
2:      tstb    (r1)
        bpl     2b
        mov     #0140001, @#PACKET      ; read
        clr     @#PACKET + 2
        mov     #512, @#PACKET + 6
        dec     r3
        bne     1b
        mov     #PACKET, -2(r1)

finish: tstb    (r1)
        bpl     finish
        tst     (r1)
        bmi     failed
        mov     #02000, sp
        add     #12, r4
        clr     r2
        clr     r3
        clr     r5
        clr     pc

failed: halt
        br      failed
