# Basic PROGRAM CALL and PROGRAM TRANSFER, and the instructions that choose spaces by their ASNs.
# architectures: s370 esa390 zarch
	.include "spaces.inc"

	.irp	name, epar, esar, ssar
	expect_exception 0x13, \name 1
	.endr
	expect_exception 0x13, pc 0
	expect_exception 0x13, pt 1, 2
	expect_exception 0x13, lasp scratch, 0
	enter_spaces

	.macro	expect_missing code, id, instruction:vararg
	expect_exception \code, \instruction
	expect_storage translation_id_word, .long \id
	.endm

	set_gr	1, 2
	ssar	1
	expect_cr 7, space2
	set_gr	1, -1
	esar	1
	expect_gr 1, 2
	epar	1
	expect_gr 1, 1
	ssar	1
	expect_cr 7, space1
	set_gr	1, 64
	expect_missing 0x20, 64, ssar 1
	set_gr	1, 3
	expect_missing 0x21, 3, ssar 1
	set_gr	1, 2
	set_cr	4, 0x00020001
	expect_missing 0x25, 2, ssar 1
	set_cr	4, 0x00100001
	set_gr	2, 0
	expect_missing 0x24, 2, pt 1, 2
	set_cr	4, 0x00010001

	expect_missing 0x22, 0x100, pc 0x100
	set_gr	1, 0x2000
	expect_missing 0x22, 0x2000, pc 0(1)
	expect_missing 0x23, 8, pc 8
	expect_missing 0x21, 3, pc 2
	expect_exception 0x1f, pc 3

	set_psw	dat | problem
	.if ARCH == 900
	expect_exception 0x13, pc 0
	sam31
	.endif
	expect_exception 0x02, pc 1
	pc	0
back:	expect_psw dat | problem
	expect_gr 4, 0x44
	set_gr	2, mode_bit + back
	expect_exception 0x02, pt 3, 2
	supervisor_state
	expect_cr 3, 0x80000001

	enter_spaces
	pc	1
	expect_cr 1, space1
	expect_cr 4, 0x00010001
	expect_cr 7, space1
	set_gr	2, 0x01000000
	expect_exception 0x06, pt 3, 2

	set_cr	1, space1 + ((ARCH == 900) & 0x40) + ((ARCH == 390) & 0x80000000) + ((ARCH == 370) & 1)
	catch	1f
	pc	1
1:	expect_code 0x1c
	expect_storage translation_id_word+2, .short 1
	expect_storage program_old_psw+psw_size-2, .short in_space2
	expect_cr 1, space2

	.macro	try_lasp sasn, ax, pasn, options, cc
	set_storage scratch, .short 0x1234, \sasn, \ax, \pasn
	lasp	scratch, \options
	expect_cc \cc
	.endm
	enter_spaces
	try_lasp 1, 0, 3, 0, 1
	try_lasp 3, 0, 1, 0, 2
	try_lasp 1, 0, 2, 0, 2			# index 2 has no secondary authority
	expect_cr 4, 0x00010001
	try_lasp 1, 9, 2, 1, 0
	expect_cr 1, space2
	expect_cr 3, 0x12340001
	expect_cr 4, 0x00020002
	expect_cr 7, space1
	try_lasp 2, 9, 2, 2, 0
	expect_cr 4, 0x00090002
	expect_cr 7, space2
	pass

in_space1:
	expect_psw dat
	expect_gr 3, 0x80000001
	expect_gr 14, mode_bit + back + 1
	expect_cr 3, 0x80f00001
	pt	3, 14

in_space2:
	expect_cr 1, space2
	expect_cr 3, 0x80000001
	expect_cr 4, 0x00020002
	expect_cr 7, space1
	.if ARCH != 370
	expect_cr 5, aste2
	.endif
	pt	3, 14

	space_tables
	.balign	64
entry_table:
	entry	mode_bit + in_space1, 0x8000, 0, 0x44, 0x00f0
	entry	mode_bit + in_space2, 0x4000, 2, 0, 0
	entry	mode_bit + in_space2, 0x4000, 3, 0, 0
	entry	0x01000000, 0x8000, 0, 0, 0
