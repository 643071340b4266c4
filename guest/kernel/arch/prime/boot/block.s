; The boot block: the first 256 words of record 0, entered at 1000 in 16S mode.
;
; It reads /kernel, which lies in consecutive blocks from KERNEL_BLOCK, so that its text starts
; physical segment 1. A record is a header of 16 words and then four blocks.

INA = 0130000
OTA = 0170000
START_DISK = 01726
HEADER_CHANNEL = 020
DATA_CHANNEL = 022
CELLS = 040040                          ; the channels' place in the register file

FIRST_RECORD = KERNEL_BLOCK / 4
BEFORE_TEXT = KERNEL_BLOCK % 4 * 256 + 8
TEXT_SIZE = -7                          ; in the file's header, counted from the text
DATA_SIZE = -6

        .text first
        e64v
next:   lda     record                  ; 9 records a track, and 5 tracks a cylinder
        pida
        div     =9
        iab
        icr
        sta     read + 2
        tba
        pida
        div     =5
        sta     seek + 1
        sta     read + 1
        tba
        era     read + 2
        sta     read + 2

        ldl     ==[-16 & 07777] << 20 | 0760
        stlr    CELLS + HEADER_CHANNEL
        ldl     place
        stlr    CELLS + DATA_CHANNEL
        adl     ==1024
        stl     place
        lda     =program
1:      eio     OTA + START_DISK
        bcne    1b
1:      eio     INA + START_DISK
        bcne    1b
        lda     status
        ana     =077777
        bne     failed

        irs     record
        lda     pb+TEXT_SIZE
        add     pb+DATA_SIZE
        sub     place + 1
        bmgt    next
        jmp     [kernel]
failed: hlt
        jmp     failed

kernel: .word   1, 2                    ; its entry comes after its console vector
record: .word   FIRST_RECORD
place:  .word   [-1024 & 07777] << 4, 0200000 - BEFORE_TEXT
status: .word   0
program:
        .word   040000, 1               ; select drive 0
seek:   .word   030000, 0
        .word   0150001, HEADER_CHANNEL ; two channels
read:   .word   050000, 0, 0
        .word   0110000, status
        .word   0, 0
