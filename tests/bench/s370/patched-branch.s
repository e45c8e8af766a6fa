# rounds: 30000000
# A switch that is a branch's own mask, and a move whose length the program stores into it.
	.include "bench.inc"
again:	xi	switch+1-base(12), 0xf0
switch:	bc	0, 1f-base(12)
	la	10, 7(10)
1:	lr	2, 11
	n	2, seven-base(12)
	stc	2, move+1-base(12)
move:	mvc	target-base(1,12), source-base(12)
	al	10, target+4-base(12)
	xc	target-base(8,12), target-base(12)
	bct	11, again-base(12)
	finish

	.balign	8
target:	.quad	0
source:	.quad	0x0102030405060708
seven:	.long	7
