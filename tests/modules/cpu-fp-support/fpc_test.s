# The floating-point-control register.
# architectures: zarch
	.include "float.inc"

	set_fpc	0xfcfcff77
	efpc	1
	expect_gr 1, 0xfcfcff77
	srnm	6
	srnmt	0xb
	expect_fpc 0xfcfcff32
	srnmb	7
	expect_exception 0x06, srnmb 4
	expect_exception 0x06, srnmb 8
	.irp	invalid, 0x02000000, 0x00010000, 0x80, 0x08, 0x05
	set_gr	1, \invalid
	expect_exception 0x06, sfpc 1
	.endr
	expect_fpc 0xfcfcff37

# The old flags stay, and the first that is enabled is simulated.
	set_fpc	0x00280000
	set_gr	1, 0x80800001
	sfasr	1
	expect_fpc 0x80a80001
	set_storage scratch, .long 0x28000000
	expect_data_code 0x2b, lfas scratch
	expect_fpc 0x28a82b00
	set_gr	1, 0x08000000
	expect_data_code 0x0b, sfasr 1
	pass
