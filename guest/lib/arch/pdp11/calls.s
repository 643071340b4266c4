; The system calls, by the Seventh Edition's convention: up to two arguments in r0 and r1, the
; others in the words after the `sys`, and failure in the carry. Text cannot be written, so a call
; with such words is built in `request` and made indirectly.

SYS = 0104400

        .globl  _errno, system_request, system_call, system_failed

; One request serves all calls. A signal's handler saves and restores it (signal.s).
        .bss
system_request:
        .space  8

FIRST = 2
SECOND = 4
THIRD = 6

        .text
system_call:
        sys     0
        .word   system_request
        bcs     system_failed
        rts     pc
system_failed:
        mov     r0, _errno
        mov     #-1, r0
        mov     r0, r1
        rts     pc

; All arguments are in registers already.
        .macro  direct number
        sys     \number
        bcs     1f
        rts     pc
1:      jmp     system_failed
        .endm

        .macro  indirect number
        mov     #SYS + \number, system_request
        jmp     system_call
        .endm

; One, two or three arguments, all in words.
        .macro  words_1 number
        mov     r0, system_request + FIRST
        indirect \number
        .endm

        .macro  words_2 number
        mov     r1, system_request + SECOND
        words_1 \number
        .endm

        .macro  words_3 number
        mov     2(sp), system_request + THIRD
        words_2 \number
        .endm

; The first argument stays in r0, and one or two more go in words.
        .macro  r0_words_1 number
        mov     r1, system_request + FIRST
        indirect \number
        .endm

        .macro  r0_words_2 number
        mov     2(sp), system_request + SECOND
        r0_words_1 \number
        .endm

        .macro  entry name
        .text
        .globl  \name
\name:
        .endm

        .macro  stub name, form, number
        entry   \name
        \form   \number
        .endm

        stub    __exit, direct, 1
        stub    _read, r0_words_2, 3
        stub    _write, r0_words_2, 4
        stub    _open, words_2, 5
        stub    _close, direct, 6
        stub    _creat, words_2, 8
        stub    _link, words_2, 9
        stub    _unlink, words_1, 10
        stub    _chdir, words_1, 12
        stub    _mknod, words_3, 14
        stub    _chmod, words_2, 15
        stub    _chown, words_3, 16
        stub    __break, words_1, 17
        stub    _stat, words_2, 18
        stub    _getpid, direct, 20
        stub    _mount, words_3, 21
        stub    _umount, words_1, 22
        stub    _setuid, direct, 23
        stub    _getuid, direct, 24
        stub    _alarm, direct, 27
        stub    _fstat, r0_words_1, 28
        stub    _pause, direct, 29
        stub    _utime, words_2, 30
        stub    _stty, r0_words_1, 31
        stub    _gtty, r0_words_1, 32
        stub    _access, words_2, 33
        stub    _nice, direct, 34
        stub    _ftime, words_1, 35
        stub    _sync, direct, 36
        stub    _kill, r0_words_1, 37
        stub    _times, words_1, 43
        stub    _setgid, direct, 46
        stub    _getgid, direct, 47
        stub    _ioctl, words_3, 54
        stub    _execve, words_3, 59
        stub    _umask, words_1, 60
        stub    _chroot, words_1, 61
        stub    _world, words_1, 62

; The child returns to the word after the call, and the parent to the next.
        entry   _fork
        sys     2
        br      1f
        bcs     2f
        rts     pc
1:      clr     r0
        rts     pc
2:      jmp     system_failed

        entry   _wait
        mov     r0, -(sp)
        sys     7
        bcs     2f
        tst     (sp)
        beq     1f
        mov     r1, @0(sp)
1:      tst     (sp)+
        rts     pc
2:      tst     (sp)+
        jmp     system_failed

        entry   _time
        mov     r0, -(sp)
        sys     13
        tst     (sp)
        beq     1f
        mov     r0, @0(sp)
        add     #2, (sp)
        mov     r1, @0(sp)
1:      tst     (sp)+
        rts     pc

        entry   _stime
        mov     2(r0), r1
        mov     (r0), r0
        direct  25

        entry   _lseek
        mov     2(sp), system_request + FIRST
        mov     4(sp), system_request + SECOND
        mov     6(sp), system_request + THIRD
        indirect 19

        entry   _geteuid
        sys     24
        mov     r1, r0
        rts     pc

        entry   _getegid
        sys     47
        mov     r1, r0
        rts     pc

; The call is dup2 if bit 6 of the descriptor is set, so a descriptor that has it is made invalid.
        entry   _dup
        cmp     r0, #0100
        blo     2f
        mov     #077, r0
2:      direct  41

        entry   _dup2
        cmp     r0, #0100
        blo     2f
        mov     #077, r0
2:      bis     #0100, r0
        direct  41

        entry   _pipe
        mov     r0, -(sp)
        sys     42
        bcs     1f
        mov     r0, @0(sp)
        mov     (sp)+, r0
        mov     r1, 2(r0)
        clr     r0
        rts     pc
1:      tst     (sp)+
        jmp     system_failed
