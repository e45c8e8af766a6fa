# The instructions from z196 to z15, which the differential test's reference lacks or gets wrong.
# architectures: zarch
	.include "check.inc"
	.equ	before, 0x1111111122222222

	.macro	gives result, instruction:vararg
	set_gr64 2, before
	\instruction
	expect_gr64 2, \result
	.endm

	set_gr64 4, 0xff00ff00ff00ff00
	set_gr64 5, 0x0ff00ff00ff00ff0
	gives	0xf000f000f000f000, ncgrk 2, 4, 5
	expect_cc 1
	gives	0x11111111f000f000, ncrk 2, 4, 5
	gives	0xff0fff0fff0fff0f, ocgrk 2, 4, 5
	gives	0x11111111ff0fff0f, ocrk 2, 4, 5
	gives	0xf0fff0fff0fff0ff, nngrk 2, 4, 5
	gives	0x11111111f0fff0ff, nnrk 2, 4, 5
	gives	0x000f000f000f000f, nogrk 2, 4, 5
	gives	0x11111111000f000f, nork 2, 4, 5
	gives	0x0f0f0f0f0f0f0f0f, nxgrk 2, 4, 5
	gives	0x111111110f0f0f0f, nxrk 2, 4, 5
	gives	0x0404040404040404, popcnt 2, 5
	gives	32, popcnt 2, 5, 8

	set_storage scratch, .quad 0xfffe0123456789ab
	set_cc	2
	gives	0xff00ff00ff00ff00, selgr 2, 4, 5, 2
	gives	0x111111110ff00ff0, selr 2, 4, 5, 13
	gives	0xff00ff0022222222, selfhr 2, 4, 5, 3
	gives	0x0ff00ff022222222, locfhr 2, 5, 2
	gives	0xfffe012322222222, locfh 2, scratch, 2
	gives	0x11111111fffe0123, loc 2, scratch, 2
	gives	0xfffe0123456789ab, locg 2, scratch, 2
	gives	before, locg 2, scratch, 13
	gives	0x11111111fffffffd, lochi 2, -3, 2
	gives	0xfffffffd22222222, lochhi 2, -3, 2
	gives	-3, locghi 2, -3, 2
	gives	0x11111111fffe0100, lzrf 2, scratch
	gives	0xfffe0123456789ab-0xab, lzrg 2, scratch
	gives	0xfffe0100, llzrgf 2, scratch
	gives	0x7ffe0123, llgtat 2, scratch
	gives	0x0ff0, risbgn 2, 5, 48, 128+63, 16
	gives	0x1111111f22222222, risbhg 2, 5, 28, 31, 8
	gives	0x11111111f0000000, risblg 2, 4, 30, 128+3, 0
	expect_cc 2
	stocfh	5, scratch+8, 2
	stoc	4, scratch+12, 2
	stocg	4, scratch+8, 1
	expect_storage scratch+8, .quad 0x0ff00ff0ff00ff00

	gives	before-2, agh 2, scratch
	gives	before+2, sgh 2, scratch
	gives	-2*before, mgh 2, scratch
	set_gr64 4, -2
	set_gr64 5, 0x8000000000000000
	gives	1, mgrk 2, 4, 5
	expect_gr64 3, 0
	gives	0, msgrkc 2, 4, 5
	expect_cc 3
	gives	0x1111111100000004, msrkc 2, 4, 4
	expect_cc 2
	set_storage scratch, .quad -1
	gives	-before, msgc 2, scratch
	expect_cc 1
	gives	0x11111111ddddddde, msc 2, scratch
	set_gr64 3, 5
	gives	-1, mg 2, scratch
	expect_gr64 3, -5

# The one quotient of DIVIDE SINGLE that does not fit.
	lgr	3, 5
	expect_exception 0x09, dsg 2, scratch

# A trap comes after the load.
	set_storage scratch, .quad 0
	gives	0x1111111100000000, expect_exception 0x07, lat 2, scratch
	expect_storage 0x93, .byte 0xff
	expect_exception 0x07, clgt 2, 2, scratch
	clt	2, 6, scratch

	set_storage scratch, .quad 0x7fffffff00000003
	set_gr64 4, 1
	gives	0x111111117fffffff, laa 2, 4, scratch
	expect_cc 3
	gives	0x1111111100000003, lax 2, 4, scratch+4
	expect_cc 1
	gives	0x8000000000000002, lang 2, 4, scratch
	expect_cc 0
	gives	0, laog 2, 4, scratch
	gives	1, laalg 2, 4, scratch
	expect_storage scratch, .quad 2
	expect_exception 0x06, laag 2, 4, scratch+4

	set_storage scratch, .byte 1, 2, 3, 4, 5
	set_gr	0, 3
	mvcrl	scratch+1, scratch
	expect_storage scratch, .byte 1, 1, 2, 3, 4

	set_storage scratch, .quad 1f
	bic	15, scratch
	fail
1:	pass
