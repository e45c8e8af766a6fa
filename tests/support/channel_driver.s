# Runs one channel program, or waits for unsolicited status, and lists every status that the device
# presents until it is idle. It polls, so that other devices keep theirs. See channel.py.
	.equ	most_entries, 64
	.equ	entry_size, 16

	.long	0x00080000, start + (ARCH / 390) * 0x80000000
	.org	0x68
	.long	0x000a0000, 0xbad

	.org	0x200
device:		.long	0
only_wait:	.long	0
orb:		.long	0, 0, 0			# in S/370, the last word is the CAW
		.fill	5, 4
		.balign	8
done:		.long	0x000a0000, 0
table_limit:	.long	entries + (most_entries - 1) * entry_size

start:	la	9, entries
	bal	14, find_device
	icm	0, 15, only_wait
	bnz	wait
	bal	14, collect
	st	9, first_solicited
	bal	14, begin
	bal	14, collect
finish:	st	9, entries_end
	lpsw	done

wait:	st	9, first_solicited
1:	bal	14, collect
	c	9, first_solicited
	be	1b
	b	finish

absent:	mvi	not_operational, 1
	st	9, first_solicited
	b	finish

# Keeps the entry at register 9. A full table has its last entry overwritten.
keep:	c	9, table_limit
	bnlr	13
	la	9, entry_size(9)
	br	13

	.if ARCH == 370
	.equ	csw, 0x40
	.equ	caw, 0x48

find_device:
	l	1, device
	br	14

begin:	mvc	caw(4), orb+8
	xc	csw(8), csw
	.insn	s, 0x9c000000, 0(1)		# START I/O
	bc	1, absent
	bc	2, begin
	bcr	8, 14
	mvc	4(8,9), csw
	bal	13, keep
	br	14

collect:
	xc	csw(8), csw
	.insn	s, 0x9d000000, 0(1)		# TEST I/O
	bc	1, absent
	bc	2, collect
	bcr	8, 14
	cli	csw+4, 0x10			# busy alone: device end is still to come
	be	collect
	mvc	4(8,9), csw
	bal	13, keep
	b	collect

	.else
find_device:
	lhi	1, 1
	sll	1, 16
1:	stsch	schib
	bc	1, absent
	tm	schib+5, 0x01			# the device number is valid
	bz	2f
	clc	schib+6(2), device+2
	be	3f
2:	ahi	1, 1
	b	1b
3:	tm	schib+5, 0x80			# enabled
	bor	14
	oi	schib+5, 0x80
	msch	schib
	bcr	8, 14
	tsch	irb
	b	1b

begin:	ssch	orb
	bc	1, absent
	br	14

collect:
	tsch	irb
	bc	1, absent
	bc	4, 1f
	mvc	0(12,9), irb
	bal	13, keep
	b	collect
1:	tm	irb+3, 0x20			# suspended
	bor	14
	tm	irb+2, 0x70			# a function is under way
	bnz	collect
	br	14

	.balign	4
schib:	.fill	52
irb:	.fill	96
	.endif

	.org	0x800
results:
not_operational: .long	0
first_solicited: .long	0
entries_end:	.long	0
		.long	0
# Each has the SCSW. In S/370 its last two words are the CSW, which has the same layout.
entries:	.fill	most_entries * entry_size
results_end:
