# architectures: zarch
# statement: LDMOD euclid
	.include "check.inc"

	set_gr64 2, 84
	set_gr64 3, 30
	.insn	rre, 0xb9ff0000, 2, 3
	expect_gr64 2, 6
	expect_cc 1

	set_gr64 3, 0
	expect_exception 0x06, .insn rre, 0xb9ff0000, 3, 3
	pass
