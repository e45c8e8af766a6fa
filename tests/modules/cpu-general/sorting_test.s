# COMPARE AND FORM CODEWORD, and UPDATE TREE, with 31-bit addresses.
# architectures: esa390 zarch
	.include "check.inc"
	sam31

	set_storage scratch, .short 1, 2, 7, 0, 1, 2, 5
	set_gr	1, scratch
	set_gr	2, 0
	set_gr	3, scratch+8
	cfc	2
	expect_cc 0
	expect_gr 2, 0x80000000+scratch+8
	set_gr	2, 0
	cfc	4
	expect_cc 2
	expect_gr 1, scratch+8
	expect_gr 2, 0x0006fff8
	set_gr	2, 0
	cfc	5
	expect_cc 2
	expect_gr 2, 0x00060005

	set_storage scratch, .long 0, 0, 30, 1, 30, 2, 0, 0, 10, 4
	set_gr	0, 20
	set_gr	1, 9
	set_gr	4, scratch
	set_gr	5, 8*8
	upt
	expect_cc 0
	expect_gr 1, 2
	expect_gr 3, 1
	expect_gr 5, 8
	expect_storage scratch+16, .long 20, 9, 0, 0, 10, 4
	upt
	expect_cc 1
	pass
