; The string instructions, a segment that starts as zeros, and a link to an entry that is not there.
ZMV = 01114
ZMVD = 01115
ZFIL = 01116
ZCM = 01117

        .macro  fields first, first_length, second, second_length
        eafa0   \first
        lfli0   \first_length
        eafa1   \second
        lfli1   \second_length
        .endm

        fields  short, 3, buffer, 7
        lda     =0252
        .word   ZFIL
        fields  short, 3, buffer, 5
        .word   ZMV
        call    TNOU buffer, 7
        fields  short, 3, buffer, 5
        .word   ZCM
        lceq
        sta     done
        report  "equal", done
        fields  short, 3, long, 4
        .word   ZCM
        lclt
        sta     done
        report  "less", done
        fields  long, 1, buffer, 4
        .word   ZMVD
        call    TNOU buffer, 7

        irs     [far]
        lda     [far]
        sta     done
        report  "fresh word plus one", done
        call    NOSUCH 1
        call    TNOU "unreached", 9

short:  .packed "abc"
long:   .packed "abcd"
far:    .word   04041, 0150000
