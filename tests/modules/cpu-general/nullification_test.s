# An instruction that meets an invalid page is nullified, and gives the right result when it runs
# again. The handler here makes the page valid, as a pager would.
# architectures: zarch
	.include "check.inc"
	.equ	segment_table, 0x10000
	.equ	page_table, 0x14000
	.equ	page, 0x21000
	.equ	entry, page_table + page / 0x1000 * 8

	set_gr64 1, page_table
	lghi	2, 0
	lghi	3, 256
1:	stg	2, 0(1)
	aghi	1, 8
	aghi	2, 0x1000
	brct	3, 1b
	set_storage segment_table, .quad page_table
	set_storage scratch, .quad segment_table
	lctlg	1, 1, scratch
	set_storage program_new_psw, psw page_in
	set_gr64 10, page-4
	set_gr64 11, entry
	set_psw	0x04000000

	.macro	faults_once instruction:vararg
	set_storage page-4, .quad 0x0102030405060708
	set_storage entry, .quad page + 0x400
	ptlb
	lghi	12, 0
.Lfault\@:
	\instruction
	expect_gr 12, 1
	expect_code 0x11
	expect_storage program_old_psw+8, .quad .Lfault\@
	.endm

	set_storage scratch, .quad 0x1010101010101010
	faults_once xc 0(8,10), scratch
	expect_storage page-4, .quad 0x1112131415161718
	faults_once xc scratch(8), 0(10)
	expect_storage scratch, .quad 0x1112131415161718
	faults_once mvc 0(7,10), 1(10)
	expect_storage page-4, .quad 0x0203040506070808
	faults_once tr 0(7,10), scratch
	expect_storage page-4, .quad 0x1213141516171808
	faults_once pack 0(8,10), 0(8,10)
	expect_storage page-4, .quad 0x0000000123456780
	faults_once agsi 0(10), -1
	expect_storage page-4, .quad 0x0102030405060707

	lgr	2, 10
	faults_once lm 2, 3, 0(2)
	expect_gr 2, 0x01020304
	expect_gr 3, 0x05060708

	set_gr64 2, page-4
	set_gr64 3, 7
	set_gr64 4, page-3
	set_gr64 5, 7
	faults_once mvcl 2, 4
	expect_cc 0
	expect_storage page-4, .quad 0x0203040506070808

	set_gr64 1, 0
	set_gr64 2, page-4
	set_gr64 3, 8
	faults_once cksm 1, 2
	expect_gr 1, 0x06080a0c

	set_gr64 0, 0
	set_gr64 1, scratch
	set_storage scratch, .byte 1, 2, 3, 4, 5, 6, 7, 8, 9
	set_gr64 2, page-4
	set_gr64 3, 8
	faults_once tre 2, 1
	expect_storage page-4, .quad 0x0203040506070809
	pass

page_in:
	ni	6(11), 0xfb
	aghi	12, 1
	lpswe	program_old_psw
