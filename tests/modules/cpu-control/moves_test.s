# Moves with keys and between spaces.
# architectures: s370 esa390 zarch
	.include "control.inc"

	set_storage 0x20000, .ascii "primary."
	set_storage 0x21000, .ascii "second.."
	set_storage 0x22000, .ascii "home...."
	set_gr	1, 0x38
	set_gr	2, 0x21000
	sske	1, 2
	set_cr	0, cr0_format + 0x04010000
	set_cr	1, primary
	set_cr	7, secondary
	set_cr	13, home
	set_cr	3, 0x90000000

	set_gr	4, 6
	set_gr	3, 0x30
	mvck	scratch(4), 0(2), 3
	expect_cc 0
	expect_storage scratch, .ascii "second\0"
	set_gr	3, 0x40
	expect_exception 0x04, mvck scratch(4), 0(2), 3
	set_gr	4, 0
	mvck	scratch(4), 0(2), 3
	expect_exception 0x13, mvcp scratch(4), 0(2), 3

	set_psw	dat
	set_gr	2, 0x100000
	set_gr	3, 0x30
	set_gr	4, 3
	mvcp	1(4,2), 0(2), 3
	expect_storage 0x20000, .ascii "psecary."
	set_gr	4, 257
	set_storage 0x20100, .byte 1
	mvcs	0(4,2), 0(2), 3
	expect_cc 3
	expect_storage 0x21000, .ascii "psecary."
	expect_storage 0x21100, .byte 0
	set_gr	5, 0x100ff0
	expect_exception 0x11, mvcs 0(4,5), 0(2), 3
	.if ARCH == 370
	expect_storage translation_id, .byte 0x80, 0x10, 0x10
	.elseif ARCH == 390
	expect_storage translation_id, .long 0x80101002
	.else
	expect_storage translation_id, .quad 0x101402
	.endif
	set_psw	dat | problem
	set_gr	3, 0x40
	expect_exception 0x02, mvcs 0(4,2), 0(2), 3

	.if ARCH != 370
	set_psw	dat
	set_gr	0, 1
	set_gr	1, 0x40
	set_gr	5, 0x21000
	expect_exception 0x04, mvcsk scratch, 0(5)
	expect_exception 0x04, mvcdk 0(5), scratch
	set_gr	1, 0x30
	mvcdk	0(5), scratch
	expect_storage 0x21000, .ascii "seecary."

	set_gr	0, 0x100
	set_gr	5, 0x23fff
	mvpg	5, 2
	expect_cc 0
	expect_storage 0x23000, .ascii "psecary."
	set_gr	6, 0x101000
	mvpg	6, 2
	expect_cc 1
	mvpg	2, 6
	expect_cc 2
	set_gr	0, 0
	expect_exception 0x11, mvpg 2, 6
	expect_storage 162, .byte 0x26
	set_gr	0, 0xc00
	expect_exception 0x06, mvpg 5, 2
	set_gr	0, 0x840
	expect_exception 0x04, mvpg 5, 2
	.endif

	.if ARCH == 900
	set_gr	0, 0x308300c1			# to the secondary space with key 3, from home
	set_gr	4, 4
	mvcos	0(2), 0(2), 4
	expect_cc 0
	expect_storage 0x21000, .ascii "homeary."
	set_gr	4, 4097
	mvcos	0(2), 0(2), 4
	expect_cc 3
	set_gr	0, 0x408300c1
	expect_exception 0x04, mvcos 0(2), 0(2), 4
	set_psw	dat | problem
	expect_exception 0x02, mvcos 0(2), 0(2), 4
	set_gr	0, 0x00c10000
	expect_exception 0x13, mvcos 0(2), 0(2), 4
	supervisor_state
	expect_exception 0x13, mvcos 0(2), 0(2), 4
	.endif
	pass

	first_megabyte
	address_space primary, 0x20000
	address_space secondary, 0x21000
	address_space home, 0x22000
