; Directories, attach points and segment directories.
        call    CREA$$ "BOX", 3, 0, 0, code
        call    AT$REL 0, v"BOX PASSWD", code
        call    GPATH$ 2, 0, buffer, 80, done, code
        call    TNOU buffer, done
        call    SRCH$$ 044003, "RUNFILE", 7, unit, type, code
        report  "type", type
        call    SGDR$$ 4, unit, 8, 0, code
        call    SGDR$$ 1, unit, 5, done, code
        report  "entry is full", done
        call    SRCH$$ 0102, unit, 0, 1, type, code
        call    SRCH$$ 4, 0, 0, 1, 0, code
        call    SGDR$$ 6, unit, 0, done, code
        report  "first member", done
        call    SGDR$$ 2, unit, 0, done, code
        report  "entries", done
        call    SGDR$$ 4, unit, 3, 0, code
        report  "cut short", code
        call    SRCH$$ 4, 0, 0, unit, 0, code
        call    SRCH$$ 5, "RUNFILE", 7, 0, 0, code
        report  "deleted while full", code

        call    SRCH$$ 040001, -1, 0, unit, type, code
        call    DIR$RD 1, unit, into, 24, code
        call    TNOU buffer + 1, 7
        report  "type", buffer + 19
        call    DIR$RD 1, unit, into, 24, code
        report  "next entry", code
        call    AT$ 0, v"<USR>NOWHERE", code
        report  "attached", code
        call    AT$HOM code
        call    SRCH$$ 6, "BOX", 3, 0, type, code
        report  "type", type
        call    EXIT

into:   .word   04000, buffer
