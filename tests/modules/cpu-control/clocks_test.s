# The clocks and timers, and their interruptions.
# architectures: s370 esa390 zarch
	.include "control.inc"

	set_storage scratch, .long 0x12345678, 0
	sck	scratch
	stck	scratch+8
	expect_cc 0
	stck	scratch+16
	expect_storage scratch+8, .short 0x1234
	clc	scratch+8(8), scratch+16
	expect_cc 1

	set_storage scratch, .long 0x7654ff00, 0x1000
	sckc	scratch
	stckc	scratch+8
	expect_storage scratch+8, .long 0x7654ff00, 0x1000
	spt	scratch
	stpt	scratch+8
	expect_storage scratch+8, .short 0x7654

	set_cr	0, 0x400
	set_storage external_new_psw, psw 1f
	set_storage scratch, .quad 0x100000
	spt	scratch
	set_psw	0x01020000
1:	expect_storage 0x86, .short 0x1005
	set_cr	0, 0x800
	set_storage external_new_psw, psw 1f
	sckc	scratch
	set_psw	0x01020000
1:	expect_storage 0x86, .short 0x1004

	.if ARCH != 370
	set_gr	0, 0xabcd
	sckpf
	stcke	scratch
	expect_storage scratch, .byte 0, 0x12, 0x34
	expect_storage scratch+14, .short 0xabcd
	set_gr	0, 0x10000
	expect_exception 0x06, sckpf
	.endif

	.if ARCH == 900
	stckf	scratch
	expect_storage scratch, .short 0x1234
	set_storage scratch, .quad 0x1000000000000000, 0x3000000000000000, 2, 3
	spt	scratch
	set_gr	5, scratch+24
	ectg	scratch+8, scratch+16, 5
	expect_gr64 1, 2
	expect_gr64 5, 3
	srlg	0, 0, 48
	expect_gr64 0, 0x2000

	set_gr	0, 0
	set_gr	1, scratch
	ptff
	expect_cc 0
	tm	scratch, 0xf0
	expect_cc 3
	tm	scratch+8, 0xf0
	expect_cc 3
	set_gr	0, 0x3f
	ptff
	expect_cc 3
	set_gr	0, 0x80
	expect_exception 0x06, ptff
	set_storage scratch, .quad 0x0100000000000000
	set_gr	0, 0x40
	problem_state
	expect_exception 0x02, ptff
	supervisor_state
	ptff
	stck	scratch
	expect_storage scratch, .short 0x1334
	set_storage scratch, .long 77
	set_gr	0, 0x42
	ptff
	set_gr	0, 2
	ptff
	expect_storage scratch+48, .long 77, 0
	.endif
	pass
