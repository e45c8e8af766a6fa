# Conversions among the Unicode forms, in all six directions.
# architectures: zarch
	.include "check.inc"
	.equ	result, 0x10ffd

	.macro	operands source, size, room=64
	set_gr64 2, result
	set_gr64 3, \room
	set_gr64 4, \source
	set_gr64 5, \size
	.endm

	.macro	converts mnemonic, from, to
	operands utf\from, size\from
	\mnemonic 2, 4
	expect_cc 0
	expect_gr 2, result+size\to
	expect_gr 5, 0
	set_gr64 2, result
	clc	0(size\to,2), utf\to
	expect_cc 0
	.endm

	.equ	size8, 10
	.equ	size16, 10
	.equ	size32, 16
	converts cu12, 8, 16
	converts cu14, 8, 32
	converts cu21, 16, 8
	converts cu24, 16, 32
	converts cu41, 32, 8
	converts cu42, 32, 16

# Neither half a source character nor half a result is taken.
	operands utf8, 9
	cu12	2, 4
	expect_cc 0
	expect_gr 5, 3
	operands utf8, 10, 8
	cu12	2, 4
	expect_cc 1
	expect_gr 3, 2

# An overlong form and a lone surrogate pass, unless well-formedness is checked.
	set_storage scratch, .byte 0xe0, 0x80, 0xaf
	operands scratch, 3
	cu14	2, 4, 1
	expect_cc 2
	cu14	2, 4
	expect_cc 0
	expect_storage result, .long 0x2f
	set_storage scratch, .short 0xd800, 0x0041
	operands scratch, 4
	cu21	2, 4, 1
	expect_cc 2
	set_storage scratch, .long 0x110000
	cu42	2, 4
	expect_cc 2

	operands utf16, 4, 8
1:	mvclu	2, 4, 0x123
	jo	1b
	expect_cc 2
	expect_storage result, .short 0x41, 0xe9, 0x123, 0x123
	operands utf16, 4, 8
1:	clclu	2, 4, 0x124
	jo	1b
	expect_cc 1
	expect_gr 3, 4

	operands utf16, 0
	set_gr64 0, 0x20ac
	set_gr64 2, utf16+size16
	srstu	2, 4
	expect_cc 1
	expect_gr 2, utf16+4
	pass

	.data
utf8:	.byte	0x41, 0xc3, 0xa9, 0xe2, 0x82, 0xac, 0xf0, 0x9f, 0x98, 0x80
utf16:	.short	0x41, 0xe9, 0x20ac, 0xd83d, 0xde00
utf32:	.long	0x41, 0xe9, 0x20ac, 0x1f600
