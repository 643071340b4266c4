; The boot ROM. It reads record 0 of the disk that the sense switches name to 760, and enters it at
; 1000 in 16S mode, as the control panel's own loader does. On any error the machine halts.

DISK = 026
START = 01700                           ; functions, to add to a device
SWITCHES = 01620
INA = 0130000
OTA = 0170000
CHANNEL = 020

        .text first
        e64v
        eio     INA + SWITCHES
        arl     7
        ana     =3
        tax
        lda     units+x
        sta     select + 1
        ldl     ==[-1040 & 07777] << 20 | 0760
        stlr    040040 + CHANNEL
        lda     =program
1:      eio     OTA + START + DISK
        bcne    1b
1:      eio     INA + START + DISK      ; it fails until the program has ended
        bcne    1b
        lda     status
        ana     =077777
        bne     failed
        crl
        ldx     =01000
        e16s
        .word   042000                  ; jmp 0+x, which 16S mode spells its own way
failed: hlt
        jmp     failed

units:  .word   1, 2, 4, 8
status: .word   0
program:
select: .word   040000, 1
        .word   030000, 0               ; seek cylinder 0
        .word   0150000, CHANNEL
        .word   050000, 0, 0            ; read
        .word   0110000, status
        .word   0, 0
