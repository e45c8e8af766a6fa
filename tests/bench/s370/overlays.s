# rounds: 40000
# Two phases that take turns in one area, read from an FBA disk at 0110 and then run for a while.
	.equ	disk, 0x110
	.include "bench.inc"
	mvi	locate-base(12), 1		# first write the phases out
	mvi	transfer-base(12), 0x41
	la	2, 1
	la	3, second-base(12)
	bal	14, move_phase-base(12)
	sr	2, 2
	la	3, first-base(12)
	bal	14, move_phase-base(12)
	mvi	locate-base(12), 6
	mvi	transfer-base(12), 0x42

again:	lr	2, 11
	n	2, one-base(12)
	la	3, area-base(12)
	bal	14, move_phase-base(12)
	la	15, area-base(12)
	balr	14, 15
	bct	11, again-base(12)
	finish

# Block R2, to or from the address in R3.
move_phase:
	st	2, locate+4-base(12)
	stcm	3, 7, transfer+1-base(12)
	la	1, program-base(12)
	st	1, caw
	.insn	s, 0x9c000000, disk		# SIO
1:	.insn	s, 0x9d000000, disk		# TIO
	bc	2, 1b-base(12)
	br	14

first:	la	4, 1000
1:	alr	10, 4
	lr	5, 10
	srl	5, 7
	xr	10, 5
	bct	4, 1b-first(15)
	br	14

second:	la	4, 1000
1:	lr	5, 10
	sll	5, 3
	slr	5, 4
	alr	10, 5
	bct	4, 1b-second(15)
	br	14

	.balign	8
program:
	.long	0x63000000 + extent, 0x40000010
	.long	0x43000000 + locate, 0x40000008
transfer:
	.long	0, 512
extent:	.long	0xc0000200, 0, 0, 7
locate:	.long	1, 0
one:	.long	1
	.balign	512
area:	.fill	512
