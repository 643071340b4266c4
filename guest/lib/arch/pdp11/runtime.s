; What compiled code calls for the arithmetic that the machine lacks.
;
; A long routine takes its left operand in r0 (high) and r1, and its right
; operand on the stack, high word on top. It pops that operand itself.

; r0 / r1, unsigned. Leaves the quotient in r0 and the remainder in r1.
	.text
	.globl	udiv
udiv:	cmp	r1, #1
	ble	1f			; DIV is signed, and its quotient must fit
	mov	r1, -(sp)
	mov	r0, r1
	clr	r0
	div	(sp)+, r0
	rts	pc
1:	bne	2f
	clr	r1			; by one
	rts	pc
2:	mov	r1, -(sp)		; by 32768 or more: it goes once at most
	mov	r0, r1
	clr	r0
	cmp	r1, (sp)
	blo	3f
	sub	(sp), r1
	inc	r0
3:	tst	(sp)+
	rts	pc

	.macro	pop_and_return
	mov	(sp)+, 2(sp)
	tst	(sp)+
	rts	pc
	.endm

	.text
	.globl	lxor
lxor:	xor	r0, 2(sp)
	xor	r1, 4(sp)
	mov	2(sp), r0
	mov	4(sp), r1
	pop_and_return

; Leaves -1, 0 or 1 in r0.
	.text
	.globl	lcmp, ulcmp
lcmp:	cmp	r0, 2(sp)
	blt	1f
	bgt	2f
ulcmp:	sub	2(sp), r0
	bne	3f
	cmp	r1, 4(sp)
	beq	4f
3:	bhi	2f
1:	mov	#-1, r0
	br	4f
2:	mov	#1, r0
4:	pop_and_return

; Unsigned shift right. The count on the stack is one word.
	.text
	.globl	ulshr
ulshr:	neg	2(sp)
	beq	1f
	clc				; with the sign bit clear, ASHC can do the rest
	ror	r0
	ror	r1
	inc	2(sp)
	ashc	2(sp), r0
1:	mov	(sp)+, (sp)
	rts	pc

; MUL is signed, so a low word with its top bit set counts 65536 short.
; Adding 1 to its high word makes up for that.
	.text
	.globl	lmul
lmul:	mov	r3, -(sp)
	mov	r0, r3
	tst	r1
	bpl	1f
	inc	r3
1:	tst	6(sp)
	bpl	2f
	inc	4(sp)
2:	mov	r1, r0
	mul	6(sp), r3		; left high * right low
	mul	4(sp), r1		; left low * right high
	add	r1, r3
	mul	6(sp), r0
	add	r3, r0
	mov	(sp)+, r3
	pop_and_return

; The four divisions share one body. Bits of r5 say what is wanted.
REMAINDER = 1
NEGATED = 2

	.text
	.globl	ldiv, lrem, uldiv, ulrem
ulrem:	mov	r5, -(sp)
	mov	#REMAINDER, r5
	br	divide
uldiv:	mov	r5, -(sp)
	clr	r5
	br	divide
lrem:	mov	r5, -(sp)
	mov	#REMAINDER, r5
	br	1f
ldiv:	mov	r5, -(sp)
	clr	r5
1:	tst	4(sp)
	bpl	2f
	neg	4(sp)
	neg	6(sp)
	sbc	4(sp)
	tst	r5			; a remainder takes the dividend's sign alone
	bne	2f
	mov	#NEGATED, r5
2:	tst	r0
	bpl	divide
	neg	r0
	neg	r1
	sbc	r0
	add	#NEGATED, r5		; twice negated carries out of the bit

divide:	mov	r4, -(sp)
	mov	r3, -(sp)
	mov	r2, -(sp)
DIVISOR = 10
	clr	r2
	tst	DIVISOR(sp)
	bne	by_bits
	mov	DIVISOR+2(sp), r4
	cmp	r4, #1
	ble	by_bits

; A small divisor takes three steps: 16 bits, then 15, then the last one, so
; that no quotient overflows.
	mov	r0, r3
	div	r4, r2
	mov	r2, r0			; the quotient's high word
	mov	r3, r2
	mov	r1, r3
	ashc	#-1, r2
	div	r4, r2
	ror	r1
	rol	r3			; bring down the last bit
	asl	r2
	mov	r2, r1
	clr	r2
	cmp	r3, r4
	blo	divided
	sub	r4, r3
	inc	r1
	br	divided

; Otherwise shift and subtract, with the remainder in r2 and r3.
by_bits: clr	r3
	mov	#32, r4
1:	asl	r1
	rol	r0
	rol	r3
	rol	r2
	bcs	2f
	cmp	r2, DIVISOR(sp)
	blo	3f
	bhi	2f
	cmp	r3, DIVISOR+2(sp)
	blo	3f
2:	sub	DIVISOR+2(sp), r3
	sbc	r2
	sub	DIVISOR(sp), r2
	inc	r1
3:	sob	r4, 1b

divided: bit	#REMAINDER, r5
	beq	1f
	mov	r2, r0
	mov	r3, r1
1:	bit	#NEGATED, r5
	beq	2f
	neg	r0
	neg	r1
	sbc	r0
2:	mov	(sp)+, r2
	mov	(sp)+, r3
	mov	(sp)+, r4
	mov	(sp)+, r5
	pop_and_return
