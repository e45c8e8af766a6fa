# The commands of scripted_device.c, and the bits of CCWs and status.
	.equ	write, 0x01
	.equ	read, 0x02
	.equ	no_operation, 0x03
	.equ	read_slowly, 0x06
	.equ	end_with, 0x07
	.equ	tic, 0x08
	.equ	read_when_woken, 0x0a
	.equ	read_backward, 0x0c
	.equ	read_history, 0x0e
	.equ	signal_first, 0x0f
	.equ	immediate_begin, 0x13
	.equ	refuse, 0x17
	.equ	immediate_slowly, 0x1b
	.equ	unknown_command, 0xff

	.equ	cd, 0x80
	.equ	cc, 0x40
	.equ	sli, 0x20
	.equ	pci, 0x08
	.equ	ida, 0x04
	.equ	suspend, 0x02
	.equ	mida, 0x01

	.equ	ccws, scratch			# 16 of them
	.equ	buffer, scratch + 0x80
	.equ	byte, scratch + 0x100

	.macro	ccw0 index, command, address, flags, count
	set_storage ccws+8*\index, .long (\command)<<24 | (\address), (\flags)<<24 | (\count)
	.endm
	.macro	ccw1 index, command, address, flags, count
	set_storage ccws+8*\index, .long (\command)<<24 | (\flags)<<16 | (\count), \address
	.endm

# Repeats an instruction for as long as it sets a condition code in the mask.
	.macro	while mask, instruction:vararg
	balr	15, 0
	\instruction
	bcr	\mask, 15
	.endm

# Waits with these bits in PSW bits 0-31 until an I/O interruption comes.
	.macro	await_interruption flags=0x02000000
	set_storage io_new_psw, psw .Ltaken\@
	set_psw	0x00020000|\flags
.Ltaken\@:
	.endm
