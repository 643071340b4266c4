; A shift's count is part of its instruction. To shift by a variable, compiled code executes an entry
; of one of these tables.

        .macro  four shift, count
        \shift  \count
        \shift  \count + 1
        \shift  \count + 2
        \shift  \count + 3
        .endm

        .macro  sixteen shift, count
        four    \shift, \count
        four    \shift, \count + 4
        four    \shift, \count + 8
        four    \shift, \count + 12
        .endm

        .macro  table shift
        .text
        .globl  __\shift_table
__\shift_table:
        nop
        sixteen \shift, 1
        sixteen \shift, 17
        .endm

        table   all
        table   ars
        table   arl
        table   lll
        table   lrs
        table   lrl
