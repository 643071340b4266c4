; Takes a word of its command line and a key, and spools a file.
        call    RDTK$$ 1, information, buffer, 4, code
        call    TNOU buffer, information + 1
        report  "octal", information + 4
        call    C1IN done
        report  "key", done
        lda     =3
        sta     information + 1
        cra
        sta     information + 2
        call    SPOOL$ 2, "BANNER", 6, information, buffer, 40, code
        call    PRWF$$ 2, 3, text, 3, zero, done, code
        call    SRCH$$ 4, 0, 0, 3, 0, code
        call    EXIT

information: .space 29
text:   .word   04000, line
line:   .word   0160621, 03 << 8 | 0342, 0212 << 8 ; a, three blanks, b
