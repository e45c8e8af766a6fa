# Runs the cases from TABLE to END in the problem state, and writes each outcome over its case.
# cases.py defines the other symbols in capitals, among them the offsets within a case.
	.equ	sandbox, WINDOW & -0x1000	# two pages, the only ones that a case may store into
	.equ	cursor, 0x300
	.equ	case_psw, 0x310
	.equ	saved, 0x320
	.equ	interruption, 0x8c

	.if ARCH == 900
	.equ	psw_size, 16
	.equ	program_old_psw, 0x150
	.else
	.equ	psw_size, 8
	.equ	program_old_psw, 0x28
	.endif

	.macro	new_psw short, long, target
	.if ARCH == 900
	.org	\long
	.quad	0x80000000, \target
	.else
	.org	\short
	.long	0x00080000, \target + (ARCH / 390) * 0x80000000
	.endif
	.endm

# The key in register 2, for the address in register 3.
	.macro	set_key
	.if ARCH == 370
	.insn	rr, 0x0800, 2, 3		# SSK
	.else
	sske	2, 3
	.endif
	.endm

	.macro	each_fpr operation
	.irp	r, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
	.if (ARCH != 370) || (\r < 8 && \r % 2 == 0)
	\operation \r, FPR+8*\r(1)
	.endif
	.endr
	.endm

	new_psw	0x00, 0x1a0, start
	new_psw	0x68, 0x1d0, caught

	.org	cursor
	.long	TABLE

# All storage is fetch-protected from the cases, but for the sandbox and the instruction's page.
	.org	0x400
start:	.if ARCH != 370
	lctl	0, 0, afp_registers
	.endif
	lm	2, 5, all_storage
1:	set_key
	bxle	3, 4, 1b
	la	2, 0x80
	l	3, clearing
	.rept	4
	set_key
	la	3, 2048(3)
	.endr
	sr	2, 2
	l	3, code
	set_key

next:	l	1, cursor
	c	1, end
	bnl	done
	lm	2, 5, clearing
	mvcl	2, 4
	lm	2, 3, code
	mvc	0(8,2), INSTRUCTION(1)
	mvc	0(256,3), STORAGE(1)
	mvc	256(256,3), STORAGE+256(1)
	mvc	case_psw(16), PSW(1)
	xc	interruption(8), interruption
	each_fpr ld
	.if ARCH != 370
	lfpc	FPC(1)
	lam	0, 15, AR(1)
	.endif
	.if ARCH == 900
	lmg	0, 15, GR(1)
	lpswe	case_psw
	.else
	lm	0, 15, GR(1)
	lpsw	case_psw
	.endif
done:	lpsw	wait

caught:	.if ARCH == 900
	stmg	0, 15, saved
	.else
	stm	0, 15, saved
	.endif
	l	1, cursor
	mvc	PSW(psw_size,1), program_old_psw
	mvc	GR(128,1), saved
	mvc	INTERRUPTION(8,1), interruption
	each_fpr std
	.if ARCH != 370
	stfpc	FPC(1)
	stam	0, 15, AR(1)
	.endif
	l	3, window
	mvc	STORAGE(256,1), 0(3)
	mvc	STORAGE+256(256,1), 256(3)
	la	1, RECORD(1)
	st	1, cursor
	b	next

	.balign	8
wait:		.long	0x000a0000, 0
afp_registers:	.long	0x00040000
all_storage:	.long	0x08, 0, 2048, 0xfff800
clearing:	.long	sandbox, 0x2000, 0, 0
code:		.long	CODE
window:		.long	WINDOW
end:		.long	END
