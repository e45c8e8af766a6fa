# S/370 with later instructions keeps its 24-bit addresses.
# architectures: s370
# command: facility enable HERC_370_EXTENSION
	.include "check.inc"

	lhi	2, -3
	msfi	2, 5
	expect_gr 2, -15
	set_gr	3, scratch+8
	sty	2, -4(3)
	expect_storage scratch+4, .long -15

	set_gr	15, 0x80000000 + 1f
	bassm	14, 15
	fail
1:	tam
	expect_cc 0
	expect_exception 0x01, lgr 2, 3
	pass
