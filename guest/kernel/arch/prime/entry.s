; Every way into the kernel, and the way out.
;
; Process exchange is on, because only then can ring 3 fault safely, but there is one PCB and the
; dispatcher never runs. A gate, a fault and a preempting interrupt all leave the same first frame on
; the kernel stack. Interrupts are otherwise only acknowledged and counted: C serves the devices later.

        .globl  TEXT_SEGMENT, DATA_SEGMENT
TEXT_SEGMENT = 4
DATA_SEGMENT = 5
GATES = 6
USER_FAULTS = 7
RING_3 = 060000
KEYS = 014000

; struct frame
RETURN_PB = 2
RETURN_KEYS = 010
NUMBER = 015
ARGUMENTS = 016
RESULT = 022
ERROR_PLUS_ONE = 024
REGISTERS = 025
FRAME_SIZE = 060

OCP = 030000
INA = 0130000
INTERRUPTED_PB = 040030                 ; cells of the register file
INTERRUPTED_KEYS = 040031

        .globl  _attention, _clock_ticks, _clock_user_ticks, _interrupt_count, _disk_done
        .bss
_interrupt_count:
        .space  1
_disk_done:
        .space  1

; p50em stops if the console's vectors are set, so they stay 0, and its handler comes first.
        .text first
        .word   002000 | 01400, console_interrupt ; jmp, in two words whatever the distance
        jmp     start
        .space  4                       ; a short instruction takes an address below 10 for a register

; Where an interrupted program goes on: PB, keys and modals. These words must not cross a page. They
; lie alone in the segment's last, since a page of code that is stored into is slow to emulate.
        .globl  resume_status
resume_status = 0176000
saved_l = resume_status + 4

; An interrupt runs on the interrupted program's registers, so LB may be anything.
attention:      .word   DATA_SEGMENT, _attention
ticks:          .word   DATA_SEGMENT, _clock_ticks
user_ticks:     .word   DATA_SEGMENT, _clock_user_ticks
count:          .word   DATA_SEGMENT, _interrupt_count
disk_done:      .word   DATA_SEGMENT, _disk_done

        .globl  _clock_interrupt, _disk_interrupt, _amlc_interrupt, preemption
_clock_interrupt:
        stl     pb+saved_l
        eio     OCP + 0120
        irs     [ticks]
        nop
        ldlr    INTERRUPTED_PB
        ana     =RING_3
        beq     acknowledged
        irs     [user_ticks]
        nop
        jmp     acknowledged

_disk_interrupt:
        stl     pb+saved_l
        eio     OCP + 01626
        lt
        sta     [disk_done]
        jmp     acknowledged

_amlc_interrupt:
        stl     pb+saved_l
        eio     INA + 0754
        jmp     acknowledged

console_interrupt:
        stl     pb+saved_l
        eio     OCP + 01604             ; both off, until serial_serve wants them again

acknowledged:
        cai
        irs     [count]
        nop
        lt
        sta     [attention]
        ldlr    INTERRUPTED_KEYS
        sta     pb+resume_status + 2
        ldlr    INTERRUPTED_PB
        stl     pb+resume_status
        sub     =TEXT_SEGMENT
        bne     1f
        tba
        sub     =idling
        bne     resume
        lda     =idling + 2
        sta     pb+resume_status + 1
        jmp     resume
; A program that has just faulted must first take its fault off the concealed stack.
1:      sub     =RING_3 + USER_FAULTS - TEXT_SEGMENT
        beq     resume
        ldl     pb+saved_l
        pcl     preemption
resume: ldl     pb+saved_l
        lpsw    pb+resume_status

; An entry control block whose frame is the first of the kernel stack.
        .macro  entry code
        .word   TEXT_SEGMENT, \code, FRAME_SIZE, DATA_SEGMENT, 0, 0, DATA_SEGMENT, 0177400, KEYS
        .endm

preemption:
        entry   1f
1:      rsav    sb+REGISTERS
        ldl     pb+resume_status
        stl     sb+RETURN_PB
        lda     pb+resume_status + 2
        sta     sb+RETURN_KEYS
attend: enb
        pcl     _machine_attend
leave:  inh
        lda     lb+0400+_attention
        bne     attend
        rrst    sb+REGISTERS
        enb                             ; it takes effect after the next instruction
        prtn

; The call's number is in A, and its arguments in X, Y and E. Results go back in L, and in X is 1
; plus the error.
        .globl  system_call, _finish_call
system_call:
        sta     sb+NUMBER
        stx     sb+ARGUMENTS
        sty     sb+ARGUMENTS + 1
        ile
        stl     sb+ARGUMENTS + 2
        pcl     _machine_call
_finish_call:
        ldx     sb+ERROR_PLUS_ONE
        inh
        lda     lb+0400+_attention
        bne     1f
        ldl     sb+RESULT
        enb
        prtn
1:      ldl     sb+RESULT
        rsav    sb+REGISTERS
        jmp     attend

; A fault is known by its place in the hardware's table.
        .macro  fault name, place
\name:  rsav    sb+REGISTERS
        lda     =\place
        jmp     faulted
        .endm

        fault   restricted, 0
        fault   page_fault, 010
        fault   supervisor_call, 014
        fault   unimplemented, 020
        fault   illegal, 040
        fault   violation, 044
        fault   arithmetic, 050
        fault   stack_fault, 054
        fault   segment_fault, 060
        fault   pointer_fault, 064
faulted:
        sta     sb+NUMBER
        eal     sb+0
        tba
        pcl     _machine_fault
        jmp     leave

; await_interrupt(seen). The emulators know this loop, and sleep in it.
        .globl  _await_interrupt
_await_interrupt:
        .word   TEXT_SEGMENT, . + 8, 10, 0, 0, 0, DATA_SEGMENT, 0177400, KEYS
        inh
        sub     lb+0400+_interrupt_count
        bne     1f
        ldx     =32767
        enb
idling: bdx     idling
1:      enb
        prtn

; mapping.c copies these to the gate segment, 16 words apart, and fills the rest of it with the first.
        .globl  _gate_blocks
_gate_blocks:
        entry   system_call
        entry   restricted
        entry   supervisor_call
        entry   unimplemented
        entry   illegal
        entry   arithmetic
        entry   pointer_fault
stack_block:
        entry   stack_fault
segment_block:
        entry   segment_fault
violation_block:
        entry   violation
page_fault_block:
        entry   page_fault
; The process timer sets an abort flag now and then, which is of no interest.
ignoring_block:
        .word   TEXT_SEGMENT, . + 8, 14, DATA_SEGMENT, 0, 0, DATA_SEGMENT, 0177400, KEYS
        prtn

        .macro  handled_by block
        calf    \block
        .space  1
        .endm

        .macro  four_handled_by block
        handled_by \block
        handled_by \block
        handled_by \block
        handled_by \block
        .endm

        .globl  kernel_fault_table
kernel_fault_table:
        handled_by violation_block
        handled_by ignoring_block
        handled_by page_fault_block
        four_handled_by violation_block
        four_handled_by violation_block
        handled_by stack_block
        handled_by segment_block
        handled_by violation_block

; This table runs in ring 3, from word 0 of a segment of its own, and reaches the kernel through gates.
RESTRICTED_GATE = 070
SUPERVISOR_GATE = 072
UNIMPLEMENTED_GATE = 074
ILLEGAL_GATE = 076
ARITHMETIC_GATE = 0100
POINTER_GATE = 0102

        .globl  _user_fault_table, _user_fault_table_end
_user_fault_table:
        handled_by [pb+RESTRICTED_GATE]
        handled_by [pb+ILLEGAL_GATE]
        handled_by [pb+ILLEGAL_GATE]
        handled_by [pb+SUPERVISOR_GATE]
        handled_by [pb+UNIMPLEMENTED_GATE]
        four_handled_by [pb+ILLEGAL_GATE]
        handled_by [pb+ILLEGAL_GATE]
        handled_by [pb+ARITHMETIC_GATE]
        handled_by [pb+ILLEGAL_GATE]
        handled_by [pb+ILLEGAL_GATE]
        handled_by [pb+POINTER_GATE]
        .word   GATES, 020, GATES, 040, GATES, 060, GATES, 0100, GATES, 0120, GATES, 0140
_user_fault_table_end:
