; The launcher's first instructions, and its one way into the kernel.

SYS = 0104400
FORK = 2

        .globl  _main, _system_call, _second_result, _fork_process, _dismiss_signal

        .text   first
        jsr     pc, _main

        .bss
request:
        .space  8
_second_result:
        .space  2

; An indirect call takes as many of the request's words as it needs, so one form serves all calls.
        .text
_system_call:
        mov     2(sp), request
        add     #SYS, request
        mov     4(sp), request + 2
        mov     6(sp), request + 4
        mov     8(sp), request + 6
        sys     0
        .word   request
        bcs     failed
        mov     r1, _second_result
        rts     pc

; The parent skips the word after the call.
_fork_process:
        sys     FORK
        br      1f
        bcs     failed
        rts     pc
1:      clr     r0
        rts     pc

failed: mov     #-1, r0
        rts     pc

_dismiss_signal:
        rti
