# Control blocks and macros for the tests of subchannels 0 and 1, which are TEST devices.
	.include "check.inc"
	.include "io.inc"
	.equ	orb, scratch + 0x110
	.equ	schib, scratch + 0x140
	.equ	irb, scratch + 0x180

# Bits of the ORB's second word
	.equ	may_suspend, 0x08000000
	.equ	format_1, 0x00800000
	.equ	initial_status, 0x00200000
	.equ	check_limit, 0x00100000
	.equ	suspend_silently, 0x00080000
	.equ	format_2_idaws, 0x00020000
	.equ	idaws_2k, 0x00010000
	.equ	any_immediate_length, 0x80
	.equ	allow_midaws, 0x40

	.macro	select number
	set_gr	1, 0x10000+\number
	.endm

# Enables a subchannel, with more bits in the PMCW's second and last words.
	.macro	enable number, controls=0, characteristics=0
	select	\number
	stsch	schib
	set_storage schib+4, .short 0x0081|\controls
	set_storage schib+24, .long \characteristics
	msch	schib
	expect_cc 0
	.endm

	.macro	start controls=0, first=0
	set_storage orb, .long 0x12345678, format_1|0xff00|\controls, ccws+8*\first
	ssch	orb
	expect_cc 0
	.endm

# Waits for status. `controls` is the second half of the SCSW's first word.
	.macro	expect_status controls, status
	while	4, tsch irb
	expect_cc 0
	expect_storage irb+2, .short \controls
	expect_storage irb+8, .short \status
	.endm

	.macro	expect_ending controls, next, status, count
	expect_status \controls, \status
	expect_storage irb+4, .long ccws+8*\next, (\status)<<16 | (\count)
	.endm

# Has subchannel 0's device signal status, or be woken.
	.macro	signal status
	select	1
	set_storage byte, .byte \status
	ccw1	15, signal_first, byte, 0, 1
	start	first=15
	expect_status 0x4007, 0x0c00
	select	0
	.endm
