# Runs a table of one-instruction cases, and writes each outcome over its case. See floating.py.
	.equ	slot, 0
	.equ	fpc, 4
	.equ	condition, 8
	.equ	code, 12
	.equ	general, 16
	.equ	floating, 48
	.equ	case_size, 96

	.macro	pairs operation
	.set	at, floating
	.irp	r, 0, 2, 4, 6, 1, 3
	\operation \r, at(9)
	.set	at, at + 8
	.endr
	.endm

	.org	0x1a0
	.quad	0x180000000, start
	.org	0x1d0
	.quad	0x180000000, caught
wait:	.quad	0x0002000180000000, 0
afp:	.quad	0x40000

	.org	0x2000
start:	lctlg	0, 0, afp
	lgfi	9, TABLE
next:	cgfi	9, TABLE_END
	jl	1f
	lpswe	wait
1:	pairs	ld
	lfpc	fpc(9)
	lmg	0, 3, general(9)
	llgf	10, slot(9)
	l	11, condition(9)
	spm	11
	br	10

caught:	mvc	code(2,9), 0x8e
	mvc	condition(1,9), 0x152
	j	1f
done:	ipm	11
	st	11, condition(9)
1:	pairs	std
	stfpc	fpc(9)
	stmg	0, 3, general(9)
	la	9, case_size(9)
	j	next
