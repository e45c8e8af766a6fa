# rounds: 40000000
# Subroutines that keep their save areas and counters right after their code.
	.include "bench.inc"
again:	bal	14, count-base(12)
	bal	14, scramble-base(12)
	bct	11, again-base(12)
	l	10, seed-base(12)
	al	10, total-base(12)
	finish

count:	st	14, 1f-base(12)
	l	2, total-base(12)
	la	2, 3(2)
	st	2, total-base(12)
	l	14, 1f-base(12)
	br	14
	.balign	4
1:	.long	0
total:	.long	0

scramble:
	stm	2, 4, 1f-base(12)
	l	3, seed-base(12)
	mh	3, factor-base(12)
	alr	3, 11
	st	3, seed-base(12)
	mvi	flag-base(12), 1
	lm	2, 4, 1f-base(12)
	br	14
	.balign	4
1:	.long	0, 0, 0
seed:	.long	1
factor:	.short	25173
flag:	.byte	0
