# rounds: 1500000
# A program that walks through 64 pages, of which the supervisor keeps only the last 8 valid.
	.equ	segment_table, 0x4000
	.equ	page_tables, 0x5000
	.equ	first_page, 0x20
	.equ	invalid, 0x08
	.include "bench.inc"
	lm	2, 5, segments-base(12)
1:	st	2, 0(3)				# each segment's page table follows the last
	ah	2, table_size-base(12)
	bxle	3, 4, 1b-base(12)
	l	9, entries-base(12)
	lm	2, 5, pages-base(12)
2:	sth	2, 0(3,9)			# each page maps itself
	c	3, paged-base(12)
	bl	3f-base(12)
	la	6, 0(3,9)
	oi	1(6), invalid
3:	la	2, 0x10(2)
	bxle	3, 4, 2b-base(12)
	lctl	0, 1, controls-base(12)
	mvc	program_new_psw(8), fault_psw-base(12)
	lpsw	program_psw-base(12)

again:	lr	2, 11
	n	2, page_mask-base(12)
	la	2, first_page(2)
	sll	2, 12
	la	3, 16
4:	l	4, 0(2)
	alr	4, 11
	st	4, 0(2)
	alr	10, 4
	la	2, 200(2)
	bct	3, 4b-base(12)
	bct	11, again-base(12)
	finish

fault:	stm	2, 6, save_area
	l	2, 0x90
	srl	2, 12
	la	3, 0(2,2)
	la	3, 0(3,9)
	ni	1(3), 0xff-invalid
	la	4, 8-first_page+64(2)		# the page to take away
	n	4, page_mask-base(12)
	la	4, first_page(4)
	la	3, 0(4,4)
	la	3, 0(3,9)
	oi	1(3), invalid
	ptlb
	sll	4, 12
	sr	5, 5
	.insn	s, 0xb2130000, 0(4)		# RRB
	.insn	rr, 0x0800, 5, 4		# SSK
	la	4, 2048(4)
	.insn	rr, 0x0800, 5, 4
	lm	2, 6, save_area
	lpsw	program_old_psw

	.balign	8
program_psw:
	.long	0x04080000, again
fault_psw:
	.long	0x00080000, fault
controls:
	.long	0x00800000, segment_table	# 4K pages, 64K segments
segments:
	.long	0xf0000000 + page_tables, segment_table, 4, segment_table + 60
pages:	.long	0, 0, 2, 2 * 255
entries:
	.long	page_tables
paged:	.long	2 * first_page
page_mask:
	.long	63
table_size:
	.short	32
