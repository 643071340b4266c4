; The system calls, by the Seventh Edition's convention: up to two arguments in r0 and r1, the
; others in the words after the `sys`, and failure in the carry. Text cannot be written, so a call
; is built in `request` and made indirectly.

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

; The same for a call that has no result but success.
system_action:
        sys     0
        .word   system_request
        bcs     system_failed
        clr     r0
        rts     pc

; Each form below takes the call's number and one of those two ways to make it.

; Any arguments are in registers already.
        .macro  no_words number, way
        mov     #SYS + \number, system_request
        jmp     \way
        .endm

; One, two or three arguments, all in words.
        .macro  words_1 number, way
        mov     r0, system_request + FIRST
        no_words \number, \way
        .endm

        .macro  words_2 number, way
        mov     r1, system_request + SECOND
        words_1 \number, \way
        .endm

        .macro  words_3 number, way
        mov     2(sp), system_request + THIRD
        words_2 \number, \way
        .endm

; The first argument stays in r0, and one or two more go in words.
        .macro  r0_words_1 number, way
        mov     r1, system_request + FIRST
        no_words \number, \way
        .endm

        .macro  r0_words_2 number, way
        mov     2(sp), system_request + SECOND
        r0_words_1 \number, \way
        .endm

        .macro  entry name
        .text
        .globl  \name
\name:
        .endm

        .macro  stub name, form, number, way
        entry   \name
        \form   \number, \way
        .endm

        stub    __exit, no_words, 1, system_action
        stub    _read, r0_words_2, 3, system_call
        stub    _write, r0_words_2, 4, system_call
        stub    _open, words_2, 5, system_call
        stub    _close, no_words, 6, system_action
        stub    _creat, words_2, 8, system_call
        stub    _link, words_2, 9, system_action
        stub    _unlink, words_1, 10, system_action
        stub    _chdir, words_1, 12, system_action
        stub    _mknod, words_3, 14, system_action
        stub    _chmod, words_2, 15, system_action
        stub    _chown, words_3, 16, system_action
        stub    __break, words_1, 17, system_action
        stub    _stat, words_2, 18, system_action
        stub    _getpid, no_words, 20, system_call
        stub    _mount, words_3, 21, system_action
        stub    _umount, words_1, 22, system_action
        stub    _setuid, no_words, 23, system_action
        stub    _getuid, no_words, 24, system_call
        stub    _alarm, no_words, 27, system_call
        stub    _fstat, r0_words_1, 28, system_action
        stub    _pause, no_words, 29, system_action
        stub    _utime, words_2, 30, system_action
        stub    _stty, r0_words_1, 31, system_action
        stub    _gtty, r0_words_1, 32, system_action
        stub    _access, words_2, 33, system_action
        stub    _nice, no_words, 34, system_action
        stub    _ftime, words_1, 35, system_action
        stub    _sync, no_words, 36, system_action
        stub    _kill, r0_words_1, 37, system_action
        stub    _times, words_1, 43, system_action
        stub    _setgid, no_words, 46, system_action
        stub    _getgid, no_words, 47, system_call
        stub    _ioctl, words_3, 54, system_action
        stub    _execve, words_3, 59, system_action
        stub    _umask, words_1, 60, system_call
        stub    _chroot, words_1, 61, system_action
        stub    _world, words_1, 62, system_action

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
        no_words 25, system_action

        entry   _lseek
        mov     2(sp), system_request + FIRST
        mov     4(sp), system_request + SECOND
        mov     6(sp), system_request + THIRD
        no_words 19, system_call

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
2:      no_words 41, system_call

        entry   _dup2
        cmp     r0, #0100
        blo     2f
        mov     #077, r0
2:      bis     #0100, r0
        no_words 41, system_call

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
