# Runs PROGRAMS channel programs on the 3390 of subchannel 0, which is formatted for Linux. Each
# reads or writes the first RECORDS blocks of a track, STRIDE tracks after the last.
	.text
	.long	0x00080000, 0x80000000 + begin
	.org	0x78
	.long	0x00080000, 0x80000000 + interrupted
	.org	0x200
begin:	lctl	%c6, %c6, all_subclasses
	l	%r1, subchannel
	stsch	schib
	oi	schib + 5, 0x80
	msch	schib
	l	%r9, programs
	sr	%r8, %r8

next:	la	%r7, STRIDE(%r8)
	sr	%r6, %r6
	lhi	%r2, TRACKS
	dr	%r6, %r2
	lr	%r8, %r6
	la	%r7, 15(%r8)
	sr	%r6, %r6
	lhi	%r2, 15
	dr	%r6, %r2
	sth	%r7, locate + 4
	sth	%r6, locate + 6
	mvc	locate + 8(4), locate + 4
	ssch	orb
	lpsw	waiting

interrupted:
	tsch	irb
	clc	irb + 8(2), normal_end
	jne	1f
	brct	%r9, next
	lpsw	finished
1:	lpsw	failed

	.balign	8
waiting:  .long	0x020A0000, 0
finished: .long	0x000A0000, 0
failed:	  .long	0x000A0000, 0xBAD

program:
	.long	0x63400010, extent
	.long	0x47400010, locate
	.set	done, 0
	.rept	RECORDS
	.set	done, done + 1
	.byte	0x86 - WRITES, (done < RECORDS) & 0x40
	.short	4096
	.long	0x10000 + 4096 * (done - 1)
	.endr

extent:	.short	0x00C0, 4096, 0, 0, 0, 0, TRACKS / 15, 14
locate:	.byte	6 - 5 * WRITES, 0x80, 0, RECORDS, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0xFF
	.short	4096
programs:	.long	PROGRAMS
subchannel:	.long	0x10000
all_subclasses:	.long	0xFF000000
orb:	.long	0, 0x0080FF00, program, 0, 0, 0, 0, 0
schib:	.fill	52
irb:	.fill	96
normal_end:
	.byte	0x0C, 0
