; The boot ROM for MSCP disks and TMSCP tapes. It is entered and left as boot.s is.
;
; It gives the port two rings of one descriptor each, brings the unit on line, and reads a disk's first
; block, or a tape's first record that is not a label.

DISKS = 0172150
TAPES = 0174500
; The stack and the two interrupt words lie below the rings.
RINGS = 016004
RESPONSE = RINGS + 014
COMMAND = RESPONSE + 64
OWNED = 0100000
ONLINE = 9
READ = 33

        .text first
        br      rq
        br      tq

        .ascii  "UD"
rq:     mov     pc, r4
        mov     #DISKS, r1
        clr     r5                      ; the connection, in the high byte
        br      start

        .ascii  "UM"
tq:     mov     pc, r4
        mov     #TAPES, r1
        mov     #0400, r5

start:  reset
        mov     #RINGS - 4, sp
        mov     #steps, r2
        mov     #04000, r3              ; the bit for step 1
1:      tst     2(r1)
        bmi     failed
        bit     r3, 2(r1)
        beq     1b
        mov     (r2)+, 2(r1)
        asl     r3
        bpl     1b

        mov     #ONLINE, r2
        clr     r3
        jsr     pc, order
        mov     #READ, r2
        mov     #512, r3
        tst     r5
        beq     2f
        mov     #RINGS - 0104, r3
2:      jsr     pc, order
        cmp     @#RESPONSE + 12, #512
        blo     2b

; A disk's bootstrap initialises the port afresh. A tape's may go on with our rings, which RT-11's MBOOT
; finds by r2.
        tst     r5
        bne     3f
        clr     (r1)
3:      mov     #02000, sp
        add     #12, r4
        mov     #RINGS + 2, r2
        clr     r3
        clr     r5
        clr     pc

failed: halt
        br      failed

; Does the command in r2, with the byte count in r3.
order:  mov     r1, -(sp)
        mov     #COMMAND + 60, r1
1:      clr     -(r1)
        cmp     r1, #COMMAND
        bne     1b
        mov     r0, 4(r1)
        mov     r2, 8(r1)
        mov     r3, 12(r1)
        mov     r5, -2(r1)
        mov     #60, -4(r1)
        mov     #60, @#RESPONSE - 4
        mov     #RINGS, r1
        mov     #RESPONSE, (r1)+
        mov     #OWNED, (r1)+
        mov     #COMMAND, (r1)+
        mov     #OWNED, (r1)
        mov     (sp)+, r1
        tst     (r1)                    ; poll
2:      tst     2(r1)
        bmi     failed
        tst     @#RINGS + 2
        bmi     2b
        bit     #037, @#RESPONSE + 10
        bne     failed
        rts     pc

; No interrupts and the shortest rings; their address; go.
steps:  .word   0100000, RINGS, 0, 1
