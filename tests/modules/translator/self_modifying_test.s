# architectures: s370 esa390 zarch
# A store into an instruction takes effect before that instruction runs, however near it is.
	.include "check.inc"
	balr	12, 0
base:
	# The very next instruction.
	la	3, 200
	sr	4, 4
1:	stc	3, 2f+3-base(12)
2:	la	2, 0
	ar	4, 2
	bct	3, 1b-base(12)
	expect_gr 4, 200 * 201 / 2

	# Another opcode, and another length.
	la	3, 200
	sr	4, 4
	la	5, 1
1:	xc	2f-base(4,12), difference
2:	ar	4, 5
	ar	4, 5
	bct	3, 1b-base(12)
	expect_gr 4, 100 * 2 + 100 * 7

	# The target of an EXECUTE.
	la	3, 200
	sr	4, 4
	sr	2, 2
1:	stc	3, target+1-base(12)
	ex	0, target-base(12)
	ic	2, scratch
	ar	4, 2
	bct	3, 1b-base(12)
	expect_gr 4, 200 * 201 / 2

	# An instruction that begins in one page and ends in the next.
	la	3, 200
	sr	4, 4
	l	6, straddler_address
1:	stc	3, 3(6)
	balr	14, 6
	ar	4, 2
	bct	3, 1b-base(12)
	expect_gr 4, 200 * 201 / 2
	pass

target:	mvi	scratch, 0
	.org	0xffe
straddler:
	la	2, 0
	br	14

	.data
straddler_address:
	.long	straddler
difference:
	.long	0x1a451a45 ^ 0x41404007		# two ARs, and LA 4,7(,4)
