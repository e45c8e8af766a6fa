# Writes one track of a 3390 after another for ever. Write number N goes to track
# 1 + N mod TRACKS, and its record holds N in every word. After each device end, N is written to
# block 0 of an FBA disk, where the host can see what was acknowledged.
# The 3390 is on subchannel 0 and the FBA disk on subchannel 1.
	.text
	.long	0x00080000, 0x80000000 + begin
	.org	0x200
begin:	l	%r1, subchannels
	bras	%r14, enable
	l	%r1, subchannels + 4
	bras	%r14, enable

next:	l	%r7, number
	sr	%r6, %r6
	lhi	%r2, TRACKS
	dr	%r6, %r2
	la	%r7, 1(%r6)
	sr	%r6, %r6
	lhi	%r2, 15
	dr	%r6, %r2
	sth	%r7, count
	sth	%r6, count + 2
	mvc	seek + 2(4), count

	lhi	%r2, data
	lhi	%r3, SIZE / 4
	l	%r4, number
1:	st	%r4, 0(%r2)
	ahi	%r2, 4
	brct	%r3, 1b

	l	%r1, subchannels
	la	%r2, write_track
	bras	%r14, run
	l	%r1, subchannels + 4
	la	%r2, acknowledge
	bras	%r14, run
	ahi	%r4, 1
	st	%r4, number
	j	next

enable:	stsch	schib
	oi	schib + 5, 0x80
	msch	schib
	br	%r14

run:	st	%r2, orb + 8
	ssch	orb
1:	tsch	irb
	jnz	1b
	clc	irb + 8(2), normal_end
	ber	%r14
	lpsw	failed

	.macro	ccw command, flags, count, address
	.byte	\command, \flags
	.short	\count
	.long	\address
	.endm

	.balign	8
failed:	.long	0x000A0000, 0xBAD
write_track:
	ccw	0x07, 0x40, 6, seek
1:	ccw	0x31, 0x40, 5, seek + 2
	ccw	0x08, 0, 0, 1b
	ccw	0x1D, 0x80, 8, count
	ccw	0x1D, 0, SIZE, data
acknowledge:
	ccw	0x63, 0x40, 16, extent
	ccw	0x43, 0x40, 8, locate
	ccw	0x41, 0x20, 4, number

extent:	.long	512, 0, 0, 0
locate:	.long	0x01000001, 0
count:	.short	0, 0, 0x0100, SIZE
seek:	.fill	8
number:	.long	0
subchannels:
	.long	0x10000, 0x10001
orb:	.long	0, 0x0080FF00, 0, 0, 0, 0, 0, 0
schib:	.fill	52
irb:	.fill	96
normal_end:
	.byte	0x0C, 0
	.equ	data, 0x1000
