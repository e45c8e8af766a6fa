# Extension characters, symbol translation, a full target, and dictionaries that are not valid.
# architectures: esa390 zarch
	.include "check.inc"
	.equ	dictionary, 0x10000
	.equ	result, scratch+16

	.macro	operands options, length, room=16, table=0
	set_gr	0, \options
	set_gr	1, dictionary+\table
	set_gr	2, result
	set_gr	3, \room
	set_gr	4, scratch
	set_gr	5, \length
	.endm

# "a" has the children "bcd", as 256, and "b", as 257.
	set_storage dictionary+8*'a', .byte 0x50, 0x01, 0x00, 'b', 'b', 0, 0, 0
	set_storage dictionary+8*256, .byte 0x00, 0x40, 0x00, 'c', 'd', 0, 0, 0
	set_storage scratch, .ascii "abcdabc"
	operands 0x4000, 7
	cmpsc	2, 4
	expect_cc 0
	expect_gr 1, dictionary+4
	expect_storage result, .byte 0x10, 0x01, 0x01, 0x06, 0x30

	operands 0x4000, 7, 2
	cmpsc	2, 4
	expect_cc 1
	expect_gr 3, 1
	expect_gr 5, 3

	set_storage dictionary+0x8000+2*256, .short 0xabc, 0xdef
	operands 0x14000, 6, 16, 0x8000/16
	cmpsc	2, 4
	expect_storage result, .byte 0xab, 0xcd, 0xef

	operands 0x6000, 7
	expect_exception 0x06, cmpsc 2, 4

# A child that is its own parent, and an entry that precedes itself.
	set_storage dictionary, .byte 0x30, 0, 0, 0, 0, 0, 0, 0
	operands 0x4000, 1000
	set_gr	4, 0x30000
	expect_exception 0x07, cmpsc 2, 4
	set_storage dictionary+8*256, .byte 0x21, 0x00, 'x', 0, 0, 0, 0, 1
	set_storage scratch, .byte 0x10, 0x00
	operands 0x4100, 2
	expect_exception 0x07, cmpsc 2, 4
	pass
