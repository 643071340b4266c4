; signal(number, handler). The kernel enters a handler as if by an interrupt, and does not say for
; which signal. So each signal has an entry here, which saves what C code may change.

NSIG = 17
SYS_SIGNAL = 0104400 + 48

        .globl  _signal, system_request, system_call

        .bss
handlers:
        .space  2 * NSIG

        .text
_signal:
        clr     -(sp)
        mov     r0, system_request + 2
        mov     r1, system_request + 4
        cmp     r0, #NSIG
        bhis    1f                      ; the kernel will refuse it
        asl     r0
        mov     handlers(r0), (sp)
        cmp     r1, #1
        blos    1f                      ; SIG_DFL or SIG_IGN
        mov     r1, handlers(r0)
        asl     r0
        add     #entries - 4, r0
        mov     r0, system_request + 4
1:      mov     #SYS_SIGNAL, system_request
        jsr     pc, system_call
        mov     (sp)+, r1
        tst     r0
        beq     2f
        bit     #1, r0
        bne     2f                      ; SIG_IGN or SIG_ERR
        mov     r1, r0
2:      rts     pc

        .macro  four_entries
        jsr     r0, caught
        jsr     r0, caught
        jsr     r0, caught
        jsr     r0, caught
        .endm

entries:
        four_entries
        four_entries
        four_entries
        four_entries

caught: mov     r1, -(sp)
        mov     #system_request, r1
        mov     (r1)+, -(sp)
        mov     (r1)+, -(sp)
        mov     (r1)+, -(sp)
        mov     (r1)+, -(sp)
        sub     #entries, r0            ; four times the signal
        asr     r0
        mov     handlers(r0), r1
        asr     r0
        jsr     pc, (r1)
        mov     #system_request + 8, r1
        mov     (sp)+, -(r1)
        mov     (sp)+, -(r1)
        mov     (sp)+, -(r1)
        mov     (sp)+, -(r1)
        mov     (sp)+, r1
        mov     (sp)+, r0
        rtt
