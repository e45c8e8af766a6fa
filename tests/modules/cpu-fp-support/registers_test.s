# Loads and stores, and which registers each architecture has.
# architectures: s370 esa390 zarch
	.include "float.inc"

	dyadic	ler, 0x1111111122222222, 0x3333333344444444, 0x3333333322222222
	ste	4, scratch
	le	0, scratch+4
	expect_storage scratch, .long 0x33333333, 0
	expect_fpr 0, 0x22222222

	.if ARCH == 370
	expect_exception 0x06, ldr 1, 0
	expect_exception 0x06, ld 8, scratch
	expect_exception 0x06, adr 0, 7
	expect_exception 0x01, lzdr 0
	.else
	set_pair 13, 1, 2
	lxr	0, 13
	expect_pair 0, 1, 2
	lzxr	13
	expect_pair 13, 0, 0
	expect_exception 0x06, .insn rre, 0xb3650000, 2, 0
	.endif

	.if ARCH == 900
	monadic	lpdfr, 0xfff0000000000001, 0x7ff0000000000001
	monadic	lndfr, 0, 0x8000000000000000
	monadic	lcdfr, 0x8000000000000005, 5
	set_gr64 1, -2
	ldgr	9, 1
	cpsdr	4, 0, 9
	lgdr	2, 4
	expect_gr64 2, 0x7ffffffffffffffe
	.endif

	.if ARCH != 370
	afp_registers_off
	monadic	ldr, 7, 7
	expect_data_code 1, ldr 1, 0
	expect_data_code 1, std 8, scratch
	expect_data_code 1, adr 0, 7
	expect_data_code 2, adbr 0, 2
	expect_data_code 2, efpc 1
	.endif
	.if ARCH == 900
	expect_data_code 3, adtr 0, 2, 4
	expect_data_code 3, srnmt 1
	.endif
	pass
