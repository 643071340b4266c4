; Files, their positions and their locks.
        call    SRCH$$ 040002, "NOTES", 5, unit, type, code
        report  "made", code
        call    PRWF$$ 2, unit, text, 4, zero, done, code
        call    SRCH$$ 040001, "NOTES", 5, other, type, code
        report  "read while written", code
        call    SRCH$$ 5, "NOTES", 5, 0, 0, code
        report  "deleted while open", code
        call    PRWF$$ 014, unit, text, 0, three, 0, code
        call    SRCH$$ 4, 0, 0, unit, 0, code

        call    SRCH$$ 040001, "NOTES", 5, unit, type, code
        call    SRCH$$ 1, "NOTES", 5, 1, type, code
        report  "second reader", code
        call    SRCH$$ 040003, "NOTES", 5, other, type, code
        report  "written while read", code
        call    PRWF$$ 1, 1, into, 10, zero, done, code
        report  "long read", code
        report  "words", done
        call    TNOU buffer, 6
        call    PRWF$$ 5, 1, 0, 0, position, 0, code
        report  "position", position + 1
        call    PRWF$$ 5, 2, 0, 0, position, 0, code
        report  "free unit", code
        call    SRCH$$ 4, 0, 0, 127, 0, code
        report  "no such unit", code
        call    SRCH$$ 4, "NOTES", 5, 0, 0, code
        call    CNAM$$ "NOTES", 5, "KEPT", 4, code
        call    SRCH$$ 6, "NOTES", 5, 0, type, code
        report  "old name", code

; More units than our kernel has descriptors.
        lda     =30
        sta     unit
1:      call    SRCH$$ 1, "KEPT", 4, unit, type, code
        lda     unit
        s1a
        sta     unit
        bne     1b
        call    PRWF$$ 011, 29, into, 1, two, done, code
        call    TNOU buffer, 2
        call    EXIT

text:   .word   04000, letters
letters: .packed "abcdefgh"
into:   .word   04000, buffer
two:    .word   0, 2
three:  .word   0, 3
position: .space 2
other:  .space  1
