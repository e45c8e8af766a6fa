# The system mask, the PSW key, the control registers, the prefix and the address-space modes.
# architectures: s370 esa390 zarch
	.include "control.inc"

	set_cr	0, cr0_format
	set_cr	6, 0
	stosm	scratch, 0x03
	stnsm	scratch+1, 0xfe
	stnsm	scratch+2, 0
	expect_storage scratch, .byte 0, 3, 2
	catch	1f
	stosm	scratch, 0x20
	fail
1:	expect_code 0x06
	expect_storage program_old_psw, .byte 0x20
	expect_storage program_ilc, .byte 4
	set_cr	0, cr0_format + 0x40000000
	expect_exception 0x13, ssm scratch

	# The numbers wrap around, and LCTL leaves the high halves alone.
	set_cr	15, -1
	set_storage scratch, .long 0x1238, cr0_format + 0x08000000
	lctl	15, 0, scratch
	stctl	15, 0, scratch+8
	expect_storage scratch+8, .long 0x1238, cr0_format + 0x08000000
	expect_cr 15, 0x1238 - ((ARCH == 900) & 0x100000000)

	set_cr	3, 0x80400000
	problem_state
	set_gr	2, -1
	spka	0x90
	ipk
	expect_gr 2, 0xffffff90
	expect_exception 0x02, spka 0x80
	expect_psw 0x00910000
	supervisor_state

	expect_exception 0x13, sac 0x100
	expect_exception 0x13, iac 2
	set_cr	1, space
	set_cr	7, space
	set_cr	13, space
	set_psw	dat
	expect_exception 0x13, sac 0x100
	.if ARCH != 370
	expect_exception 0x13, sacf 0x100
	.endif
	set_cr	0, cr0_format + 0x04010000
	sac	0x100
	iac	2
	expect_cc 1
	expect_gr 2, 0xffff0190
	expect_exception 0x06, sac 0x400
	.if ARCH != 370
	sac	0x200
	iac	2
	expect_cc 2
	sacf	0x300
	iac	2
	expect_gr 2, 0xffff0390
	set_psw	dat | problem
	expect_exception 0x02, sac 0x300
	expect_exception 0x02, iac 2

	# Going home is a space switch, which completes.
	set_psw	dat
	set_cr	4, 0x1234
	set_cr	1, space + ((ARCH == 900) & 0x40) + ((ARCH == 390) & 0x80000000)
	expect_exception 0x1c, sac 0x300
	expect_storage translation_id_word, .long 0x80001234
	expect_exception 0x1c, sac 0
	expect_storage translation_id_word, .long 0
	.endif
	supervisor_state

	# The two pages change places.
	set_gr	2, 0x20000
	set_gr	3, 0x1000
	set_gr	4, 0
	set_gr	5, 0x1000
	mvcl	2, 4
	set_gr	2, 0x20000
	set_storage scratch, .long 0x80020fff, 0, 0x7ff00000
	expect_exception 0x05, spx scratch+8
	set_storage 0x20000+scratch, .long 0x55, 0
	spx	scratch
	stpx	scratch+8
	expect_storage scratch, .long 0x55, 0, 0x20000
	expect_storage 0x20000+scratch, .long 0x80020fff
	spx	scratch+4

	.if ARCH == 900
	set_cr	8, 0x12345678
	set_gr64 2, 0x1111111122223333
	esea	2
	expect_gr64 2, 0x1111111112343333
	expect_cr 8, 0x33335678
	.endif
	pass

	first_megabyte
	address_space space, 0x30000
