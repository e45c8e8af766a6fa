# The frame of an S/370 benchmark. It starts in the EC mode with R11 = ROUNDS and R10 = 0, and with
# R12 addressing the 4K from `base`. `finish` ends it in a wait whose address is its checksum, R10.
	.equ	svc_old_psw, 0x20
	.equ	program_old_psw, 0x28
	.equ	csw, 0x40
	.equ	caw, 0x48
	.equ	svc_new_psw, 0x60
	.equ	program_new_psw, 0x68
	.equ	wait_psw, 0x200
	.equ	save_area, 0x240

	.macro	finish
	stcm	10, 7, wait_psw+5
	lpsw	wait_psw
	.endm

	.long	0x00080000, start
	.org	program_new_psw
	.long	0x000a0000, 0xbad
	.org	wait_psw
	.long	0x000a0000, 0
	.org	0x2000
start:	balr	12, 0
base:	b	1f-base(12)
	.balign	4
rounds:	.long	ROUNDS
1:	l	11, rounds-base(12)
	sr	10, 10
