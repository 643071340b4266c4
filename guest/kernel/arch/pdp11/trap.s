; Every way into the kernel and out again.
;
; The kernel runs at priority 5, which shuts out all but the clock. A trap from user mode pushes
; the registers in the order of struct frame.

MMR0 = 0177572
PS = 0177776

KERNEL = 0240
CLOCK = 0300

; struct context
ARGUMENTS = 0140000 + 2
FIRST_CALL = ARGUMENTS + 8 + 64 + 2 + 50 + 4 + 16

; struct frame
FRAME = 0143000 - 16
USER_R0 = FRAME + 10
USER_PC = FRAME + 12
USER_PS = FRAME + 14

OLDER = 128                             ; FIRST_CALL, for a program of before the Seventh Edition

SIGILL = 4
SIGTRAP = 5
SIGIOT = 6
SIGEMT = 7
SIGFPE = 8
SIGBUS = 10
SIGSEGV = 11

        .macro  unused_vectors_4
        .word   stray, KERNEL, stray, KERNEL, stray, KERNEL, stray, KERNEL
        .endm

        .data first
        .word   stray, KERNEL, bus_error, KERNEL, illegal, KERNEL, breakpoint, KERNEL
        .word   iot_trap, KERNEL, stray, KERNEL, emt_trap, KERNEL, system_call, KERNEL
        unused_vectors_4                                                ; 040
        .word   receive_0, KERNEL, send_0, KERNEL, stray, KERNEL, stray, KERNEL
        .word   tick, CLOCK, stray, KERNEL, stray, KERNEL, stray, KERNEL ; 0100
        unused_vectors_4
        unused_vectors_4
        unused_vectors_4
        unused_vectors_4                                                ; 0200
        unused_vectors_4
        .word   stray, KERNEL, float_trap, KERNEL, abort, KERNEL, dismiss, KERNEL
        unused_vectors_4
        .word   receive_1, KERNEL, send_1, KERNEL, receive_2, KERNEL, send_2, KERNEL
        .word   receive_3, KERNEL, send_3, KERNEL, stray, KERNEL, send_4, KERNEL
        .word   receive_5, KERNEL, send_5, KERNEL, receive_6, KERNEL, send_6, KERNEL
        .word   receive_7, KERNEL, send_7, KERNEL, receive_8, KERNEL, send_8, KERNEL
        .word   receive_9, KERNEL, send_9, KERNEL, receive_10, KERNEL, send_10, KERNEL
        .word   receive_11, KERNEL, send_11, KERNEL, receive_12, KERNEL, send_12, KERNEL
        .word   receive_13, KERNEL, send_13, KERNEL, receive_14, KERNEL, send_14, KERNEL
        .word   receive_15, KERNEL, send_15, KERNEL, receive_16, KERNEL, send_16, KERNEL

; For each system call, twice the number of arguments in r0 and r1, and the number in the words
; that follow the instruction.
        .data
shapes: .byte   0,0, 2,0, 0,0, 2,2, 2,2, 0,2, 2,0, 0,0 ; indirect exit fork read write open close wait
        .byte   0,2, 0,2, 0,1, 0,2, 0,1, 0,0, 0,3, 0,2 ; creat link unlink exec chdir time mknod chmod
        .byte   0,3, 0,1, 0,2, 2,3, 0,0, 0,3, 0,1, 2,0 ; chown break stat lseek getpid mount umount setuid
        .byte   0,0, 4,0, 2,3, 2,0, 2,1, 0,0, 0,2, 2,1 ; getuid stime ptrace alarm fstat pause utime stty
        .byte   2,1, 0,2, 2,0, 0,1, 0,0, 2,1, 0,0, 0,0 ; gtty access nice ftime sync kill - -
        .byte   0,0, 4,0, 0,0, 0,1, 0,4, 0,0, 2,0, 0,0 ; - dup pipe times profil - setgid getgid
        .byte   0,2, 0,0, 0,0, 0,1, 0,3, 0,1, 0,3, 0,0 ; signal - - acct phys lock ioctl -
        .byte   0,4, 0,0, 0,0, 0,3, 0,1, 0,1, 0,1, 0,0 ; mpx - - execve umask chroot world -
; The same for the older editions.
        .byte   0,0, 2,0, 0,0, 2,2, 2,2, 0,2, 2,0, 0,0 ; indirect exit fork read write open close wait
        .byte   0,2, 0,2, 0,1, 0,2, 0,1, 0,0, 0,3, 0,2 ; creat link unlink exec chdir time mknod chmod
        .byte   0,2, 0,1, 0,2, 2,2, 0,0, 0,3, 0,1, 2,0 ; chown break stat seek getpid mount umount setuid
        .byte   0,0, 4,0, 2,3, 2,0, 2,1, 0,0, 0,1, 2,1 ; getuid stime ptrace alarm fstat pause smdate stty
        .byte   2,1, 0,2, 2,0, 2,0, 0,0, 2,1, 0,0, 0,0 ; gtty access nice sleep sync kill switches setpgrp
        .byte   2,0, 2,0, 0,0, 0,1, 0,4, 0,0, 2,0, 0,0 ; tell dup pipe times profil - setgid getgid
        .byte   0,2, 0,0, 0,0, 0,0, 0,0, 0,0, 0,0, 0,0 ; signal - - - - - - -
        .byte   0,0, 4,1, 0,0, 0,0, 0,0, 0,0, 0,0, 0,0 ; - pwbsys - - - - - -

; 1 for the calls that have a result, and 2 for fork. The others leave r0 as it was.
answers:
        .byte   0,0,2,1,1,1,0,1, 1,0,0,0,0,1,0,0, 0,0,0,1,1,0,0,0, 1,0,0,1,0,0,0,0
        .byte   0,0,0,0,0,0,0,0, 0,1,1,0,0,0,0,1, 1,0,0,0,0,0,0,0, 0,0,0,0,1,0,0,0
        .byte   0,0,2,1,1,1,0,1, 1,0,0,0,0,1,0,0, 0,0,0,0,1,0,0,0, 1,0,0,1,0,0,0,0
        .byte   0,0,0,0,0,0,1,0, 1,1,1,0,0,0,0,1, 1,0,0,0,0,0,0,0, 0,0,0,0,0,0,0,0

        .macro  push_r1_to_r5
        mov     r1, -(sp)
        mov     r2, -(sp)
        mov     r3, -(sp)
        mov     r4, -(sp)
        mov     r5, -(sp)
        .endm

        .text
        .globl  system_call, _system_calls, _older_calls, _call_error, _attention, _process_attend, _enter_user

; `sys N` has its arguments after it. `sys 0` has the address of such a call in data space.
system_call:
        mov     r0, -(sp)
        push_r1_to_r5
        mov     #ARGUMENTS, r4
        mov     r0, (r4)
        mov     r1, 2(r4)
        mov     @#USER_PC, r2
fetch_start:
        mfpi    -2(r2)
        mov     (sp)+, r3
        bic     #0177700, r3
        beq     indirect
        asl     r3
        add     @#FIRST_CALL, r3
        movb    shapes(r3), r0
        add     r0, r4
        movb    shapes+1(r3), r0
        beq     call
1:      mfpi    (r2)+
        mov     (sp)+, (r4)+
        sob     r0, 1b
        mov     r2, @#USER_PC
        br      call
call_older:
        jsr     pc, @_older_calls-OLDER(r3)
        br      called
indirect:
        mfpi    (r2)+
        mov     r2, @#USER_PC
        mov     (sp)+, r2
        mfpd    (r2)+
        mov     (sp)+, r3
        sub     #0104400, r3
        cmp     r3, #64
        bhis    bad_call
        asl     r3
        add     @#FIRST_CALL, r3
        movb    shapes(r3), r0
        add     r0, r4
        movb    shapes+1(r3), r0
        beq     call
1:      mfpd    (r2)+
        mov     (sp)+, (r4)+
        sob     r0, 1b
fetch_end:
call:   bic     #1, @#USER_PS
        clr     _call_error
        mov     #ARGUMENTS, r0
        tstb    r3
        bmi     call_older
        jsr     pc, @_system_calls(r3)
called: asr     r3
        movb    answers(r3), r3
        cmp     r0, #-1
        beq     failed
        tst     r3
        beq     _enter_user
result: mov     r0, @#USER_R0
        asr     r3
        bne     skip_child_return
_enter_user:
        tstb    _attention
        bne     attend
restore:
        mov     (sp)+, r5
        mov     (sp)+, r4
        mov     (sp)+, r3
        mov     (sp)+, r2
        mov     (sp)+, r1
        mov     (sp)+, r0
        rtt

attend: jsr     pc, _process_attend
        br      restore

; A failure sets the carry, and returns its cause.
failed: tst     _call_error
        beq     result
        mov     _call_error, r0
        inc     @#USER_PS
        br      result

; The word after fork is for the child alone.
skip_child_return:
        add     #2, @#USER_PC
        br      _enter_user

; Also reached from a fault while fetching the arguments.
bad_call:
        mov     #FRAME, sp
        mov     #1, @#MMR0
        clr     r3
        br      call

        .macro  fault signal
        mov     r0, -(sp)
        mov     #\signal, r0
        br      any_fault
        .endm

bus_error:
        fault   SIGBUS
illegal:
        fault   SIGILL
breakpoint:
        fault   SIGTRAP
iot_trap:
        fault   SIGIOT
emt_trap:
        fault   SIGEMT
float_trap:
        fault   SIGFPE
abort:  fault   SIGSEGV

        .globl  _user_fault, _panic_at
any_fault:
        push_r1_to_r5
        tst     14(sp)
        bpl     1f
        jsr     pc, _user_fault
        br      _enter_user
1:      mov     12(sp), r1
        cmp     r1, #fetch_start
        blo     2f
        cmp     r1, #fetch_end
        blos    bad_call
2:      mov     r1, r0
        jmp     _panic_at

; Interrupts.

        .globl  tick, _clock_ticks, _clock_user_ticks
tick:   inc     _clock_ticks
        movb    #1, _attention
        tst     2(sp)
        bpl     end_idle
        inc     _clock_user_ticks
        br      dismiss

        .macro  receiver line
        mov     r0, -(sp)
        mov     #\line, r0
        br      receive
        .endm

receive_5:
        receiver 5
receive_6:
        receiver 6
receive_7:
        receiver 7
receive_8:
        receiver 8
receive_9:
        receiver 9
receive_10:
        receiver 10
receive_11:
        receiver 11
receive_12:
        receiver 12
receive_13:
        receiver 13
receive_14:
        receiver 14
receive_15:
        receiver 15
receive_16:
        receiver 16
receive_0:
        receiver 0
receive_1:
        receiver 1
receive_2:
        receiver 2
receive_3:
        receiver 3

        .globl  receive, _tty_received
receive:
        mov     r1, -(sp)
        jsr     pc, _tty_received
        br      handled

; struct transmitter
NEXT = 2
BUFFER_REGISTER = 4
TRANSMITTER_SIZE = 6

        .macro  sender line
        mov     r0, -(sp)
        mov     #_transmitters + \line * TRANSMITTER_SIZE, r0
        br      send
        .endm

        .globl  send, dismiss, _transmitters, _serial_finished
send_5: sender  5
send_6: sender  6
send_7: sender  7
send_8: sender  8
send_9: sender  9
send_10: sender  10
send_11: sender  11
send_12: sender  12
send_13: sender  13
send_14: sender  14
send_15: sender  15
send_16: sender  16
send_0: sender  0
send_1: sender  1
send_2: sender  2
send_3: sender  3
send_4: sender  4

send:   dec     (r0)
        bmi     1f
        movb    @NEXT(r0), @BUFFER_REGISTER(r0)
        inc     NEXT(r0)
        mov     (sp)+, r0
stray:  rtt
1:      mov     r1, -(sp)
        jsr     pc, _serial_finished
handled:
        mov     (sp)+, r1
        mov     (sp)+, r0
dismiss:
        tst     2(sp)
        bpl     end_idle
        tstb    _attention
        beq     stray
        spl     5
        mov     r0, -(sp)
        push_r1_to_r5
        br      attend

; Moving the return address, rather than setting a flag, leaves no moment at which an interrupt
; could come just before the WAIT and be slept through.
end_idle:
        cmp     (sp), #idle
        blo     stray
        cmp     (sp), #idle_over
        bhis    stray
        mov     #idle_over, (sp)
        rtt

        .globl  _machine_idle, _disk_idle
_disk_idle:
        mov     #0200, r0
        br      1f
_machine_idle:
        clr     r0
1:      movb    r0, @#PS                ; the priority
idle:   wait
        br      idle
idle_over:
        spl     5
        rts     pc
