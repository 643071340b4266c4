; The privileged instructions that C cannot spell.

; An entry control block, which the code follows.
        .macro  procedure name, frame_size
        .text
        .globl  \name
\name:  .word   TEXT_SEGMENT, . + 8, \frame_size, 0, 0, 0, DATA_SEGMENT, 0177400, 014000
        .endm

CONTEXT = 0160000
SAVED_SB = CONTEXT + 128
CONTEXT_MAP_ENTRY = 0200 + 56

; stack_switch(entry): maps another context in this one's place, and returns through its last frame.
        procedure _stack_switch, 10
        tax
        ldlr    015
        tba
        sta     lb+0400+SAVED_SB
        stx     lb+0400+CONTEXT_MAP_ENTRY
        eal     lb+0400+CONTEXT
        itlb
        ldx     lb+0400+SAVED_SB
        eal     lb+0400+x
        stlr    015
        prtn

; forget_leaves(first, count)
        procedure _forget_leaves, 10
        bix     2f
1:      itlb
        adl     ==1024
2:      bdx     1b
        prtn

        procedure _set_descriptor_tables, 10
        stlr    022
        ldl     xb+0
        stlr    021
        ldl     xb+2
        stlr    020
        prtn

        procedure _io, 10
        eio     pb+0+x
        prtn

        procedure _io_succeeds, 10
        eio     pb+0+x
        lceq
        prtn

; The disk's channel, 20.
        procedure _set_channel, 10
        stlr    040060
        prtn

        procedure _machine_halt, 10
        inh
1:      hlt
        jmp     1b
