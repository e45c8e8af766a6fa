# Decimal arithmetic at its limits, and editing.
# architectures: s370 esa390 zarch
# statement: MAINSIZE 2
	.include "check.inc"
	.equ	first, scratch
	.equ	second, scratch+32
	.equ	end, 0x200000

# A carry through all 31 digits overflows, and the zero keeps the sum's sign.
	set_storage first, .quad 0x9999999999999999, 0x999999999999999d
	set_storage second, .byte 0x1b
	ap	first(16), second(1)
	expect_cc 3
	expect_storage first, .quad 0, 0x0d
	ap	first(16), first(16)
	expect_cc 0
	expect_storage first, .quad 0, 0x0c

	set_storage first, .quad 0x1000000000000000, 0x0f
	set_storage second, .byte 0x1a
	sp	first(16), second(1)
	expect_cc 2
	expect_storage first, .quad 0x0999999999999999, 0x999999999999999c

	set_storage first, .byte 0x0d
	set_storage second, .byte 0x00, 0x0c
	cp	first(1), second(2)
	expect_cc 0

	set_storage first, .quad 0, 0x999999999999999c
	set_storage second, .quad 0x999999999999999d
	mp	first(16), second(8)
	expect_storage first, .quad 0x0999999999999998, 0x000000000000001d
	expect_exception 0x07, mp first(16), second(8)
	dp	first(16), second(8)
	expect_storage first, .quad 0x999999999999999c, 0x0d
	expect_exception 0x06, dp first(8), second(8)
	set_storage first, .byte 0x01, 0x00, 0x0c
	set_storage second, .byte 0x1c
	expect_exception 0x0b, dp first(3), second(1)

	set_storage first, .byte 0x99, 0x99, 0x5d
	srp	first(3), 63, 5
	expect_cc 1
	expect_storage first, .byte 0x10, 0x00, 0x0d
	set_gr	1, 0x04000000
	spm	1
	expect_exception 0x0a, srp first(3), 1, 0
	expect_storage first, .byte 0x00, 0x00, 0x0d

	set_storage first, .byte 0x40, 0x20, 0x6b, 0x20, 0x21, 0x4b, 0x20, 0x20, 0xc3, 0xd9
	set_storage second, .byte 0x02, 0x57, 0x4d
	set_gr	1, 0
	edmk	first(10), second
	expect_cc 1
	expect_gr 1, first+3
	expect_storage first, .byte 0x40, 0x40, 0x40, 0xf2, 0xf5, 0x4b, 0xf7, 0xf4, 0xc3, 0xd9

# EDIT fetches only the digits that it needs, and stores nothing unless it gets them all.
	set_gr	2, end-1
	set_storage end-1, .byte 0x12
	set_storage first, .byte 0x5c, 0x20, 0x20, 0x20
	expect_exception 0x05, ed first(4), 0(2)
	expect_storage first, .byte 0x5c, 0x20, 0x20, 0x20
	ed	first(3), 0(2)
	expect_storage first, .byte 0x5c, 0xf1, 0xf2, 0x20

	.if ARCH != 370
	set_storage second, .ascii "123"
	pka	first, second(3)
	expect_storage first, .quad 0, 0x123c
	unpku	second(8), first
	expect_cc 0
	expect_storage second, .short 0x30, 0x31, 0x32, 0x33
	tp	first(15)
	expect_cc 1
	.endif
	pass
