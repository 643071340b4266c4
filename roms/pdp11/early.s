; The boot ROM for the devices of the 11/20's day. It is entered and left as boot.s is.

RF = 0177460
TC = 0177342
WORDS = 512
; The First Edition keeps its loader in the last 1K words of the first platter, and runs it here.
UNIX_LOADER = 054000

        .text first
        br      rf
        br      unix
        br      tc

        .ascii  "FD"
rf:     mov     pc, r4
        reset
        mov     #RF, r1
        mov     #-WORDS, 2(r1)
        mov     #5, (r1)                ; read
        br      finish

unix:   reset
        mov     #RF, r0
        mov     #3, 010(r0)
        mov     #0140000, 6(r0)
        mov     #UNIX_LOADER, 4(r0)
        mov     #-1024, 2(r0)
        mov     #5, (r0)                ; read
1:      tstb    (r0)
        bpl     1b
        tst     (r0)
        bmi     failed
        jmp     @#UNIX_LOADER

        .ascii  "TD"
tc:     mov     pc, r4
        reset
        mov     #TC, r1
        mov     r0, r3
        swab    r3
        bis     #04003, r3              ; search backward, until the end zone stops the tape
        mov     r3, (r1)
1:      tst     (r1)
        bpl     1b
        tst     -2(r1)
        bpl     failed
        mov     #-WORDS, 2(r1)
        add     #5 - 04003, r3          ; read forward
        mov     r3, (r1)

finish: tstb    (r1)
        bpl     finish
        tst     (r1)
        bmi     failed
        clrb    (r1)
        mov     #02000, sp
        add     #12, r4
        clr     r2
        clr     r3
        clr     r5
        clr     pc

failed: halt
        br      failed
