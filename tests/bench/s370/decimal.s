# rounds: 3000000
# A payroll's arithmetic: pack, multiply, round, divide, accumulate and edit.
	.include "bench.inc"
again:	lr	2, 11
	n	2, hours_mask-base(12)
	cvd	2, work-base(12)
	unpk	card-base(5,12), work+5-base(3,12)
	pack	hours-base(3,12), card-base(5,12)
	zap	gross-base(8,12), rate-base(3,12)
	mp	gross-base(8,12), hours-base(3,12)
	srp	gross-base(8,12), 62, 5
	zap	work-base(8,12), gross-base(8,12)
	dp	work-base(8,12), weeks-base(2,12)
	sp	gross-base(8,12), work-base(6,12)
	ap	total-base(9,12), gross-base(8,12)
	cp	gross-base(8,12), limit-base(4,12)
	bl	1f-base(12)
	ap	high-base(5,12), one-base(1,12)
1:	mvc	line-base(12,12), pattern-base(12)
	ed	line-base(12,12), gross+3-base(12)
	cvb	3, gross-base(12)
	alr	10, 3
	al	10, line+8-base(12)
	bct	11, again-base(12)
	al	10, total+4-base(12)
	al	10, high+1-base(12)
	finish

	.balign	8
work:	.quad	0
gross:	.quad	0
hours_mask:
	.long	0xfff
total:	.byte	0, 0, 0, 0, 0, 0, 0, 0, 0x0c
high:	.byte	0, 0, 0, 0, 0x0c
rate:	.byte	0x01, 0x72, 0x5c
limit:	.byte	0x00, 0x40, 0x00, 0x0c
weeks:	.byte	0x05, 0x2c
one:	.byte	0x1c
hours:	.fill	3
card:	.fill	5
pattern:
	.byte	0x40, 0x20, 0x6b, 0x20, 0x20, 0x20, 0x6b, 0x20, 0x21, 0x20, 0x4b, 0x20
line:	.fill	12
