# Operands that run off the end of storage: what is stored before the exception, and which bytes
# are never accessed.
# architectures: s370 esa390 zarch
# statement: MAINSIZE 2
	.include "check.inc"
	.equ	end, 0x200000

	set_gr	10, end-4
	set_storage end-4, .long 0x01020304
	set_storage scratch, .quad 0x1122334455667788

	.macro	suppressed instruction:vararg
	expect_exception 0x05, \instruction
	expect_storage end-4, .long 0x01020304
	expect_storage scratch, .quad 0x1122334455667788
	.endm

	suppressed mvc 0(5,10), scratch
	suppressed mvc scratch(5), 0(10)
	suppressed xc 0(5,10), 0(10)
	suppressed nc scratch(8), 0(10)
	suppressed mvz 0(8,10), scratch
	suppressed mvcin scratch(5), 4(10)
	suppressed pack scratch(8), 0(5,10)
	suppressed unpk 0(5,10), scratch(2)
	suppressed mvo 0(5,10), scratch(2)
	suppressed tr 0(5,10), scratch
	suppressed tr scratch(8), 0(10)
	suppressed st 1, 1(10)
	suppressed stm 0, 1, 0(10)
	suppressed stcm 1, 7, 2(10)
	suppressed cvd 1, 0(10)
	set_gr	2, 77
	suppressed lm 2, 3, 0(10)
	suppressed icm 2, 7, 2(10)
	suppressed icm 2, 0, 4(10)
	expect_gr 2, 77

# Only the table entries that are used are accessed, and a scan stops at its first hit.
	set_storage scratch, .byte 3, 0, 2
	tr	scratch(3), 0(10)
	expect_storage scratch, .byte 4, 1, 3
	set_storage scratch, .byte 0, 0, 0, 0, 9
	set_gr	1, 0
	trt	0(200,10), scratch
	expect_cc 1
	expect_gr 1, end-1
	expect_gr 2, 9

# The registers of MVCL and CLCL say how far they got.
	set_gr	2, end-0x1800
	set_gr	3, 0x2000
	set_gr	4, 0x10000
	set_gr	5, 0x5a000100
	expect_exception 0x05, mvcl 2, 4
	expect_gr 2, end
	expect_gr 3, 0x800
	expect_gr 4, 0x10100
	expect_gr 5, 0x5a000000
	expect_storage end-0x1701, .byte 0, 0x5a
	expect_storage end-1, .byte 0x5a
	set_gr	2, end-0x1000
	set_gr	3, 0x1001
	expect_exception 0x05, clcl 2, 4
	expect_gr 2, end
	expect_gr 3, 1
	set_gr	3, 0
	mvcl	2, 2			# no length, no access
	expect_cc 0

	.if ARCH != 370
	set_storage end-4, .asciz "abc"
	set_gr	0, 0
	set_gr	2, scratch
	lr	3, 10
	mvst	2, 3
	expect_cc 1
	expect_gr 2, scratch+3
	set_gr	2, scratch
	clst	2, 3
	expect_cc 0
	set_gr	2, 0
	srst	2, 3
	expect_cc 1
	expect_gr 2, end-1
	.endif

	.if ARCH == 900
	set_cc	0
	locg	2, 4(10), 7		# a false condition makes no access
	stocg	2, 4(10), 7
	expect_gr 2, end-1
	.endif
	pass
