# Storage keys, TEST PROTECTION, TEST BLOCK and frame management.
# architectures: s370 esa390 zarch
	.include "control.inc"

	.macro	expect_key address, key
	set_gr	8, 0
	set_gr	9, \address
	iske	8, 9
	expect_gr 8, \key
	.endm

	set_cr	0, cr0_format
	set_gr	1, 0xffffff39
	set_gr	2, 0x20000
	sske	1, 2
	expect_key 0x20fff, 0x38
	l	3, 0(2)
	expect_key 0x20000, 0x3c
	rrbe	0, 2
	expect_cc 2
	st	3, 0(2)
	rrbe	0, 2
	expect_cc 3
	rrbe	0, 2
	expect_cc 1
	st	3, 0(2)
	expect_key 0x20000, 0x3e

	tprot	0(2), 0x30
	expect_cc 0
	tprot	0(2), 0x40
	expect_cc 2
	set_gr	1, 0x30
	sske	1, 2
	tprot	0(2), 0x40
	expect_cc 1
	expect_key 0x20000, 0x30
	set_gr	3, 0x2000000
	expect_exception 0x05, sske 1, 3
	expect_exception 0x05, iske 1, 3
	expect_exception 0x05, tb 0, 3

	set_storage 0x20ffc, .long -1, -1
	set_gr	0, 0
	tb	0, 2
	expect_cc 0
	expect_storage 0x20ffc, .long 0, -1

	# The macros themselves store into low addresses.
	set_storage scratch, .long cr0_format + 0x10000000, cr0_format + 0x08000000
	lctl	0, 0, scratch
	tprot	0x200, 0
	ipm	4
	tprot	0x1ff, 0
	lctl	0, 0, scratch+4
	expect_cc 1
	srl	4, 28
	expect_gr 4, 0

	expect_exception 0x13, ivsk 1, 2
	set_cr	1, space
	set_psw	dat
	set_gr	1, -1
	set_gr	3, 0x100000
	ivsk	1, 3
	expect_gr 1, 0xffffff30
	set_gr	3, 0x101000
	expect_exception 0x11, ivsk 1, 3
	tprot	0(3), 0
	expect_cc 3
	supervisor_state

	.if ARCH == 370
	.macro	ssk r1, r2
	.insn	rr, 0x0800, \r1, \r2
	.endm
	.macro	isk r1, r2
	.insn	rr, 0x0900, \r1, \r2
	.endm
	set_gr	1, 0x5e
	set_gr	3, 0x21800
	ssk	1, 3
	isk	4, 3
	expect_gr 4, 0x5e
	.insn	s, 0xb2130000, 0(3)
	expect_cc 3
	isk	4, 3
	expect_gr 4, 0x5a
	set_gr	3, 0x22000-0x1000+0x10
	isk	4, 3
	expect_gr 4, 0x06
	set_gr	3, 0x21808
	expect_exception 0x06, ssk 1, 3
	.endif

	.if ARCH == 900
	# Conditionally: only the bits that the mask does not excuse count.
	set_gr	1, 0x36
	sske	1, 2
	set_gr	1, 0x32
	sske	1, 2, 4
	expect_cc 0
	expect_gr 1, 0x3632
	expect_key 0x20000, 0x36
	set_gr	1, 0x42
	sske	1, 2, 6
	expect_cc 1
	expect_key 0x20000, 0x42

	set_gr	1, 0x74
	set_gr	2, 0x2fe123
	sske	1, 2, 1
	expect_gr 2, 0x300123
	expect_key 0x2fd000, 0
	expect_key 0x2ff000, 0x74
	expect_key 0x300000, 0
	set_gr	2, 0x2c0000
	rrbm	1, 2
	expect_gr64 1, 3
	expect_key 0x2ff000, 0x70

	set_storage 0x3feffc, .long -1, -1
	set_gr	1, 0x31050
	set_gr	2, 0x3ff000
	pfmf	1, 2
	expect_gr 2, 0x400000
	expect_key 0x3ff000, 0x50
	expect_storage 0x3feffc, .long -1, 0
	set_gr	1, 0x10000
	set_gr	2, 0x3fe000
	pfmf	1, 2
	expect_gr 2, 0x3fe000
	expect_storage 0x3feffc, .long 0
	set_gr	1, 0x13000
	expect_exception 0x06, pfmf 1, 2
	.endif
	pass

	first_megabyte
	address_space space, 0x20000
