; bridge.h.

; An entry control block, which the code follows.
        .macro  procedure name, frame_size, root
        .text
        .globl  \name
\name:  .word   TEXT_SEGMENT, . + 8, \frame_size, \root, 0, 0, DATA_SEGMENT, 0177400, 014000
        .endm

FIRST = 012                             ; a frame's argument pointers, of three words each
UNIT_COUNT = 126
NOT_OPEN = 3

; Every entry's code. Its LB leads to its struct entry_point.
        .text
        .globl  _entry_code, _break_code, _search_code, _transfer_code
_entry_code:
        argt
        stl     [register]
enter:  eal     lb+0400
        tba
        tax
        eal     sb+FIRST
        tba
        pcl     _entry_called
        prtn

; The shell asks the position of every unit before each command, and afterwards closes those that were free.
; Such calls, and most of BREAK$'s, are answered here.
        .macro  unless_free_unit argument
        lda     [sb+FIRST + 3 * \argument]
        ble     enter
        tax
        sub     =UNIT_COUNT
        bgt     enter
        lda     [units]+x
        bne     enter
        .endm

_transfer_code:
        argt
        lda     [sb+FIRST]
        sub     =5
        bne     enter
        unless_free_unit 1
        lda     =NOT_OPEN
        sta     [sb+FIRST + 3 * 6]
        prtn

_search_code:
        argt
        lda     [sb+FIRST]
        sub     =4
        bne     enter
        lda     [sb+FIRST + 3]
        bne     enter
        unless_free_unit 3
        sta     [sb+FIRST + 3 * 5]
        prtn

_break_code:
        argt
        lda     [sb+FIRST]
        beq     1f
        irs     [holds]
        nop
        prtn
1:      lda     [waiting]
        bne     enter
        lda     [holds]
        beq     2f
        s1a
        sta     [holds]
2:      prtn

register:
        .word   DATA_SEGMENT, _entry_register
units:  .word   DATA_SEGMENT, _units
holds:  .word   DATA_SEGMENT, _quit_holds
waiting:
        .word   DATA_SEGMENT, _keys_waiting

; MKONU$ is entered by JSXB, in its caller's frame, with L pointing at its arguments.
        .text
        .globl  _make_on_unit_code
_make_on_unit_code:
        pcl     making_on_unit
        jmp     xb+0

        procedure making_on_unit, 14, DATA_SEGMENT
        stl     sb+012
        eal     xb+0
        stl     sb+014
        eaxb    sb+4                    ; the other arguments are the caller's SB and LB
        ldl     sb+012
        pcl     _make_on_unit
        eaxb    [sb+014]
        prtn

; The kernel enters here, in a frame that holds the signal and the interrupted registers.
        .text
        .globl  _signal_code, _return_code
_signal_code:
        eal     sb+0
        tba
        pcl     _signal_arrived
        rrst    sb+013
_return_code:
        prtn

        procedure _current_frame, 10, 0
        ldl     sb+4
        prtn

        procedure _read_fields, 12, 0
        stx     sb+012
        tax
        eaxb    lb+0400+x
        rrst    xb+0
        sta     sb+013
        ldx     sb+012
        eaxb    lb+0400+x
        stfa0   xb+0
        tfll0
        stl     xb+3
        stfa1   xb+5
        tfll1
        stl     xb+8
        lda     sb+013
        prtn

; PCL takes a frame on its caller's stack, so the call is made from a frame on the one that is wanted.
        .data
relay:  .word   TEXT_SEGMENT, relayed, 10, 0, 0, 0, DATA_SEGMENT, 0177400, 014000

        procedure _call_on_stack, 10, 0
        stx     lb+0400+relay + 3
        pcl     lb+0400+relay
        prtn

ARGUMENT_COUNT = 5                      ; in an entry control block
INDIRECT_FROM_LB = 05000                ; an argument pointer's bits
STORE = 0100
LAST = 0200

relayed:
        tax
        ealb    lb+0400+x
        eaxb    [lb+0]
        lda     xb+ARGUMENT_COUNT
        ldx     lb+4
        bne     1f
        ldl     lb+2
        pcl     [lb+0]
        prtn
1:      ldl     lb+2
        pcl     [lb+0]
        .word   INDIRECT_FROM_LB + STORE, 6
        .word   INDIRECT_FROM_LB + STORE, 8
        .word   INDIRECT_FROM_LB + STORE + LAST, 10
        prtn
