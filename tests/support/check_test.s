# The macros of check.inc keep what they promise to keep.
# architectures: s370 esa390 zarch
	.include "check.inc"

	set_gr	1, 0x7fffffff
	set_gr	2, 1
	ar	1, 2
	expect_gr 1, 0x80000000
	expect_cc 3
	expect_gr 2, 1

	set_cc	1
	set_fpr	2, 0x4110000000000000
	expect_fpr 2, 0x4110000000000000
	mvc	scratch(3), letters
	expect_storage scratch, .byte 1, 2, 3
	expect_cc 1

	problem_state
	expect_exception 0x02, ssm scratch
	expect_exception 0x02, ssm scratch
	expect_cc 1
	catch	1f
	.short	0
	fail
1:	expect_code 0x01
	ssm	zero

	.if ARCH == 900
	set_gr64 3, 0x123456789abcdef0
	set_gr	3, -1
	expect_gr64 3, 0x12345678ffffffff
	.endif

	.if ARCH == 370
	lpsw	basic_control
in_basic_control:
	expect_cc 2
	set_gr	4, 0
	expect_exception 0x09, dr 2, 4
	.endif
	pass

	.data
letters:	.byte	1, 2, 3
zero:		.byte	0
	.if ARCH == 370
		.balign	8
basic_control:	.long	0, 0x20000000 + in_basic_control
	.endif
