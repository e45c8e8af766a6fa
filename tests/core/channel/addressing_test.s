# Indirect data addressing, the address limit and protection.
# architectures: esa390 zarch
# statement: LDMOD $(TEST_MODULES)/scripted-device.so
# statement: 0A80,0A81 TEST
	.include "xa.inc"
	enable	0

# Format-1 IDAWs designate 2K blocks, and all but the first begin one
	ccw1	0, read, buffer, ida, 32
	set_storage buffer, .long 0x87fc, 0x9800
	start
	expect_ending 0x4007, 1, 0x0c00, 0
	expect_storage 0x87fc, .long 0x00010203, 0
	expect_storage 0x9800, .long 0x04050607
	set_storage buffer, .long 0x87fc, 0x9804
	start
	expect_ending 0x4017, 1, 0x0c20, 28
	set_storage buffer, .long 0x80008000
	start
	expect_ending 0x4017, 1, 0x0c20, 32

# Backward, all but the first end one
	ccw1	0, read_backward, buffer, ida, 32
	set_storage buffer, .long 0xa003, 0xb7ff
	start
	expect_ending 0x4007, 1, 0x0c00, 0
	expect_storage 0xa000, .long 0x1c1d1e1f
	expect_storage 0xb7fc, .long 0x18191a1b

# Format 2 has 4K or 2K blocks
	ccw1	0, read, buffer, ida, 32
	set_storage buffer, .quad 0xc7fc, 0xd000
	start	format_2_idaws
	expect_ending 0x4007, 1, 0x0c00, 0
	expect_storage 0xc800, .long 0x04050607
	start	format_2_idaws|idaws_2k
	expect_ending 0x4007, 1, 0x0c00, 0
	expect_storage 0xd000, .long 0x04050607
	set_storage buffer, .quad 0x100000000
	start	format_2_idaws
	expect_ending 0x4017, 1, 0x0c20, 32

# MIDAWs have counts and can skip
	ccw1	0, read, buffer, mida, 32
	set_storage buffer, .quad 3, 0xe001, 0x40001b, 0, 0x800002, 0xe100
	start
	expect_status 0x4017, 0x0020
	start	allow_midaws
	expect_ending 0x4007, 1, 0x0c00, 0
	expect_storage 0xe000, .byte 0, 0, 1, 2, 0
	expect_storage 0xe100, .byte 30, 31, 0
	set_storage buffer, .quad 0x800003		# the last, too soon
	start	allow_midaws
	expect_ending 0x4017, 1, 0x0c20, 29
	set_storage buffer, .quad 0x800021		# more than the CCW's count
	start	allow_midaws
	expect_ending 0x4017, 1, 0x0c20, 32
	set_storage buffer, .quad 0x800020, 0xeff0	# across a page
	start	allow_midaws
	expect_ending 0x4017, 1, 0x0c20, 32

# The address limit
	set_gr	1, 0x10001
	expect_exception 0x15, sal
	set_gr	1, 0x10000
	sal
	ccw1	0, read, 0xfff0, 0, 32
	enable	0, 0x0040
	start
	expect_ending 0x4007, 1, 0x0c00, 0
	start	check_limit
	expect_ending 0x4017, 1, 0x0c20, 16
	enable	0, 0x0020
	start	check_limit
	expect_ending 0x4017, 1, 0x0c20, 32

# Keys: a store needs a match, and so does a fetch from a fetch-protected block
	set_gr	2, 0x30
	set_gr	3, 0x20000
	sske	2, 3
	ccw1	0, read, 0x20ff0, 0, 32
	start	0x30000000
	expect_ending 0x4017, 1, 0x0c10, 16
	iske	4, 3
	expect_gr 4, 0x36
	ccw1	0, write, 0x20000, 0, 32
	start	0x50000000
	expect_ending 0x4007, 1, 0x0c00, 0
	set_gr	2, 0x38
	sske	2, 3
	start	0x50000000
	expect_ending 0x4017, 1, 0x0c10, 32
	pass
