# Makes one service call, or none, and then waits for a service signal. See service_processor.py.
	.long	0x00080000, 0x80000000 + start
	.org	0x58
	.long	0x000a0000, 0
	.org	0x68
	.long	0x000a0000, 0xbad

	.org	0x200
command:	.long	0
sccb:		.long	0
service_signal:	.long	0x200
		.balign	8
waiting:	.long	0x010a0000, 0

start:	lm	1, 2, command
	ltr	1, 1
	jz	1f
	.insn	rre, 0xb2200000, 1, 2
1:	lctl	0, 0, service_signal
	lpsw	waiting
