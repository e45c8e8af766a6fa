# architectures: s370 esa390 zarch
# External interruptions, their priority, and the early exceptions of a PSW.
	.include "check.inc"
	.equ	external_code, 0x86
	.equ	enabled, 0x01000000
	.equ	waiting, 0x00020000

	.macro	expect_external controls, code, flags=enabled | waiting
	set_storage scratch, .long \controls
	lctl	0, 0, scratch
	set_storage external_new_psw, psw .Ltaken\@
	set_psw	\flags
	fail
.Ltaken\@:
	expect_storage external_code, .short \code
	.endm

	# Both timers are past at once. The comparator comes first, and each condition lasts.
	sckc	zero
	spt	minus
	expect_external 0x0c00, 0x1004, enabled
	expect_external 0x0800, 0x1004, enabled
	expect_external 0x0400, 0x1005, enabled

	# A wait ends when the timer runs out, and the timer is then negative.
	sckc	minus
	spt	millisecond
	expect_external 0x0c00, 0x1005
	stpt	scratch
	tm	scratch, 0x80
	expect_cc 3

	.if ARCH == 370
	expect_external 0x0080, 0x0080		# it began at zero
	set_storage 0x50, .long 0x100
	expect_external 0x0080, 0x0080
	tm	0x50, 0x80
	expect_cc 3
	.endif

	# A PSW that is not valid is loaded, and stored back as it was with an ILC of zero.
	catch	1f
	load_psw unassigned_bit
1:	expect_code 0x06
	expect_storage program_ilc, .byte 0
	clc	program_old_psw(psw_size), unassigned_bit
	expect_cc 0
	pass

	.data
zero:	.quad	0
minus:	.quad	-1
millisecond:
	.quad	4096000
unassigned_bit:
	psw	0x1234, 0x80000000
