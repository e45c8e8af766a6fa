# PERFORM LOCKED OPERATION in its operations and forms, and COMPARE AND SWAP AND STORE.
# architectures: zarch
# statement: MAINSIZE 2
	.include "check.inc"
	.equ	second, scratch
	.equ	fourth, scratch+16
	.equ	sixth, scratch+32
	.equ	eighth, scratch+48
	.equ	list, scratch+64

	set_gr64 0, 0x100+23
	plo	0, 0, 0, 0
	expect_cc 0
	set_gr64 0, 0x100+24
	plo	0, 0, 0, 0
	expect_cc 3

# Compare and load, words.
	set_storage second, .long 5
	set_storage fourth, .long 6
	set_gr64 0, 0
	set_gr	2, 4
	plo	2, second, 4, fourth
	expect_cc 1
	expect_gr 2, 5
	plo	2, second, 4, fourth
	expect_cc 0
	expect_gr 4, 6

# Double compare and swap, doublewords in registers.
	set_storage second, .quad -1
	set_storage fourth, .quad -2
	set_gr64 0, 10
	set_gr64 2, -1
	set_gr64 3, 7
	set_gr64 5, 8
	plo	2, second, 4, fourth
	expect_cc 2
	expect_gr64 4, -2
	plo	2, second, 4, fourth
	expect_cc 0
	expect_storage second, .quad 7, 0, 8

# Compare and swap and triple store, quadwords. Nothing is stored unless all can be.
	set_storage list, .quad 7, 0, 1, 2, 0, 0, 3, 4, 0, fourth, 5, 6, 0, sixth, 7, 8, 0, 0x200000
	set_gr64 0, 23
	expect_exception 0x05, plo 0, second, 0, list
	expect_storage second, .quad 7, 0, 8, 0, 0, 0
	set_storage list+136, .quad eighth
	plo	0, second, 0, list
	expect_cc 0
	expect_storage second, .quad 1, 2, 3, 4, 5, 6, 7, 8
	plo	0, second, 0, list
	expect_cc 1
	expect_storage list, .quad 1, 2

# Compare and swap and double store, words: the values to store are still in the list.
	set_gr64 0, 16
	set_gr	2, 0
	set_gr	3, 9
	plo	2, second, 0, list
	expect_cc 0
	expect_storage second, .long 9, 1, 0, 2, 4, 3, 0, 4, 6, 5, 0, 6, 0

	set_storage list, .quad 0xaa, 0, 0xbbcc000000000000
	set_gr64 0, 0x0101
	set_gr64 1, list
	set_gr64 3, 0
	csst	second, eighth, 3
	expect_cc 1
	expect_gr64 3, 0x900000001
	csst	second, eighth, 3
	expect_cc 0
	expect_storage second, .quad 0xaa
	expect_storage eighth, .long 0xbbcc0000
	pass
