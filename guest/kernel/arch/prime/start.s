; The kernel's first instructions. They run in physical segment 1 with segmentation off, where short
; instructions cannot reach memory, and they set up just enough for C. mapping.c does the rest.

KERNEL_TEXT = 4
KERNEL_DATA = 5
PRESENT = 0100000

; The tables at the start of the data segment. It lies at physical 0, so its addresses serve the hardware too.
TEXT_MAP = 0100
DATA_MAP = 0200
PCB = 0300
DESCRIPTORS = 0400                      ; 128 segments
USER_DESCRIPTORS = 01000                ; 2 segments
NO_DESCRIPTORS = 01004                  ; 1, absent
CONCEALED_STACK = 01010                 ; 4 entries
TABLES_END = 04000                      ; the AMLC's queues are at 02000

FIRST_FRAME = 0160240
FRAME_SIZE = 060
CONTEXT_LEAF = 56                       ; of the data segment
FIRST_CONTEXT = 128                     ; a physical leaf

        .data first
        .word   KERNEL_DATA, FIRST_FRAME + FRAME_SIZE ; the stack's free pointer
        .space  TABLES_END - 2

        .macro  set address, value
        lda     =\value
        sta     xb+\address
        .endm

; A descriptor table register: the count, then the address halved.
        .macro  descriptor_table cell, address, count
        ldl     ==[1024 - \count] << 22 | \address >> 1
        stlr    \cell
        .endm

        .text
        .globl  start
start:  crl
        stlr    017                     ; XB
        ldx     =_end
1:      sta     xb+-1+x
        bdx     1b
        ldx     =_edata
1:      lda     pb+_etext - 1+x
        sta     xb+-1+x
        bdx     1b

        ldx     =64
1:      txa
        add     =PRESENT + 64 - 1
        sta     xb+TEXT_MAP - 1+x
        bdx     1b
        ldx     =32
1:      txa
        add     =PRESENT - 1
        sta     xb+DATA_MAP - 1+x
        bdx     1b
        set     DATA_MAP + CONTEXT_LEAF, PRESENT + FIRST_CONTEXT
        set     DESCRIPTORS + 2 * KERNEL_TEXT, TEXT_MAP
        set     DESCRIPTORS + 2 * KERNEL_DATA, DATA_MAP
        set     NO_DESCRIPTORS + 1, 0100000
        descriptor_table 023, DESCRIPTORS, 128
        descriptor_table 022, NO_DESCRIPTORS, 1
        descriptor_table 021, USER_DESCRIPTORS, 2
        descriptor_table 020, NO_DESCRIPTORS, 1

        set     PCB + 062, KERNEL_TEXT  ; ring 0's faults
        set     PCB + 063, kernel_fault_table
        set     PCB + 070, 060007       ; ring 3's
        set     PCB + 072, KERNEL_TEXT  ; page faults
        set     PCB + 073, kernel_fault_table
        set     PCB + 074, CONCEALED_STACK
        set     PCB + 075, CONCEALED_STACK
        set     PCB + 076, CONCEALED_STACK + 3 * 6
        ldl     ==KERNEL_DATA << 16 | PCB
        stlr    025                     ; OWNER

        ldl     ==KERNEL_TEXT << 16
        stl     pb+resume_status
        lda     =mapped
        sta     pb+resume_status + 1
        lda     =014000
        sta     pb+resume_status + 2
        lda     =040014                 ; vectored interrupts, process exchange, segmentation
        sta     pb+resume_status + 3
        lpsw    pb+resume_status

mapped: lda     =0140014                ; an interrupt returns with interrupts on
        sta     pb+resume_status + 3
        ldl     ==KERNEL_DATA << 16 | 0177400
        stlr    016                     ; LB
        ldl     ==KERNEL_DATA << 16 | FIRST_FRAME
        stlr    015                     ; SB
        sta     sb+1                    ; the frame's root segment
        enb
        pcl     _machine_start
        jmp     _finish_call
