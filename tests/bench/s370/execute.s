# rounds: 20000000
# Moves, comparisons and tests whose lengths and masks come from registers.
	.include "bench.inc"
	sr	3, 3
again:	lr	2, 11
	n	2, lengths-base(12)
	ex	2, move-base(12)
	ex	2, compare-base(12)
	bne	1f-base(12)
	la	10, 1(10)
1:	ex	2, test-base(12)
	bz	2f-base(12)
	ic	3, target-base(2,12)
	alr	10, 3
2:	ex	2, clear-base(12)
	bct	11, again-base(12)
	finish

move:	mvc	target-base(1,12), source-base(12)
compare:
	clc	target-base(1,12), other-base(12)
test:	tm	source+2-base(12), 0
clear:	xc	target-base(1,12), target-base(12)
	.balign	8
lengths:
	.long	31
source:	.ascii	"ALL WORK AND NO PLAY MAKES JACK "
other:	.ascii	"ALL WORK AND NO PAY MAKES JACK A"
target:	.fill	32
