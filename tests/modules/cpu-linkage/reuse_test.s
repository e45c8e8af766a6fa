# ASN-and-LX reuse: instance numbers, and linkage tables of two levels.
# architectures: zarch
# command: facility enable 6
	.include "spaces.inc"

	enter_spaces
	set_gr64 1, 0x550300000002		# these need no enabling
	expect_exception 0x2f, ssair 1
	set_gr64 1, 0x550200000002
	ssair	1
	expect_cr 3, 0x550280000002
	set_gr	2, 0x80000000 + 1f
	pti	1, 2
1:	expect_cr 3, 0x550200000002
	expect_cr 4, 0x550200020002

	enter_spaces
	set_cr	0, cr0_spaces + 0x80000
	set_cr	3, 0x550180000001
	set_cr	4, 0x550100010001
	epair	1
	expect_gr64 1, 0x550100000001

	set_gr64 1, 0x550300000002
	expect_exception 0x2f, ssair 1
	expect_storage access_id, .byte 0x10
	set_gr64 1, 0x550200000002
	ssair	1
	esair	2
	expect_gr64 2, 0x550200000002
	set_storage aste2+7, .byte 1		# reusable
	expect_exception 0x13, ssar 1
	set_gr	2, 0x80000000 + 1f
	expect_exception 0x13, pt 1, 2
	set_gr64 1, 0x550280000002
	pti	1, 2
1:	expect_cr 3, 0x550280000002
	expect_cr 4, 0x550200020002

	set_storage scratch, .long 0x5501, 0x80000001, 0x5502, 1
	lasp	scratch, 0
	expect_cc 1
	set_storage scratch+8, .long 0x5501
	lasp	scratch, 0
	expect_cc 0
	expect_cr 4, 0x550100010001

	set_storage aste1+24, .long 0x80000001 + first_table
	set_gr	1, 0x2000
	expect_exception 0x26, pc 0(1)
	expect_exception 0x27, pc 0x100
	set_gr	1, 0x00180000
	expect_exception 0x2e, pc 0(1)
	expect_storage translation_id_word, .long 0x00180000
	set_gr64 15, 0x123400000000
	pc	0(1)
	set_storage aste1+44, .long 0x5509
	catch	1f
	pc	0
	fail
1:	expect_code 0x2f
	expect_storage access_id, .byte 0x20
	pass

in_space2:
	expect_cr 4, 0x550200020002
	set_gr	1, 5
	esta	6, 1
	expect_gr64 7, 0x550100000000
	set_gr	1, 2
	esta	8, 1
	expect_gr 8, 0x00025502
	pr

	space_tables
	.balign	256
first_table:
	.long	second_table
	.fill	63, 4, 0x80000000
	.long	second_table + 256
	.balign	256
second_table:
	.long	entry_table, 0, 0x80000000, 0
	.balign	256
	.long	entry_table, 0x1234
	.balign	64
entry_table:
	entry	mode_bit + in_space2, 0x8000, 2, 0, 0, stacking
