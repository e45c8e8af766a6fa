# Queries, refusals, and resuming after an access exception.
# architectures: esa390 zarch
# statement: MAINSIZE 2
	.include "check.inc"
	.equ	end, 0x200000

	.macro	query instruction, mask:vararg
	\instruction
	expect_cc 0
	expect_storage scratch, .long \mask
	.endm

	set_gr	0, 0
	set_gr	1, scratch
	query	"km 2,4", 0xf0703838, 0x00002828, 0, 0
	query	"kmc 2,4", 0xf0703838, 0, 0x10000000, 0
	query	"kmac 2,4", 0xf0703838, 0, 0, 0
	query	"kimd 2,4", 0xf0000000, 0, 0x40000000, 0
	query	"klmd 2,4", 0xf0000000, 0, 0, 0
	query	"pckmo", 0xf0003800, 0, 0, 0

	expect_exception 0x06, km 0, 4
	expect_exception 0x06, .insn rre, 0xb92e0000, 2, 5
	set_gr	0, 4
	expect_exception 0x06, km 2, 4
	set_gr	0, 0x81
	expect_exception 0x06, kimd 2, 4
	set_gr	0, 18
	set_gr	5, 24
	expect_exception 0x06, km 2, 4		# not whole blocks
	set_gr	5, 16
	expect_exception 0x06, kmf 2, 4		# no segment length
	problem_state
	expect_exception 0x02, pckmo
	supervisor_state

# A key that another wrapping key wrapped.
	set_gr	0, 26
	set_gr	2, 0x10000
	set_gr	4, 0x11000
	km	2, 4
	expect_cc 1
	expect_gr 5, 16

# The registers and the chaining value stop together, at the last whole block.
	xc	scratch(32), scratch
	set_gr	0, 18
	set_gr	2, end-24
	set_gr	5, 48
	expect_exception 0x05, kmc 2, 4
	expect_gr 2, end-8
	expect_gr 4, 0x11010
	expect_gr 5, 32
	expect_storage scratch, .long 0x66e94bd4, 0xef8a2c3b, 0x884cfa59, 0xca342b2e
	expect_storage end-24, .long 0x66e94bd4, 0xef8a2c3b, 0x884cfa59, 0xca342b2e, 0, 0

	.if ARCH == 900
# True random numbers fill both operands.
	xc	scratch(64), scratch
	set_gr	0, 114
	set_gr	2, scratch
	set_gr	3, 16
	set_gr	4, scratch+32
	set_gr	5, 16
	prno	2, 4
	expect_cc 0
	expect_gr 5, 0
	expect_storage scratch+16, .quad 0, 0
	.irp	other, scratch+16, scratch+32
	clc	scratch(16), \other
	jne	1f
	fail
1:
	.endr
	.endif
	pass
