# Runs a table of channel programs in ESA/390, one after the other, and reads the sense bytes after
# each unit check. See batch.py.
	.equ	job_subchannel, 0
	.equ	job_program, 4
	.equ	job_status, 8			# the last two words of the SCSW
	.equ	job_sense_status, 16
	.equ	job_sense, 32
	.equ	job_size, 64

	.long	0x00080000, 0x80000000 + start
	.org	0x68
	.long	0x000a0000, 0xbad
	.org	0x78
	.long	0x00080000, 0x80000000 + test

	.org	0x200
done:		.long	0x000a0000, 0
enabled_wait:	.long	0x020a0000, 0
sense_ccw:	.long	0x04000000, 0x20000020
all_subclasses:	.long	0xff000000
first_job:	.long	0x1000
orb:		.long	0, 0xff00, 0, 0, 0, 0, 0, 0
schib:		.fill	52
irb:		.fill	96

start:	lctl	6, 6, all_subclasses
	l	9, first_job
next:	icm	1, 15, job_subchannel(9)
	bnz	1f
	lpsw	done
1:	stsch	schib
	oi	schib+5, 0x80
	msch	schib
	l	2, job_program(9)
	la	3, job_status(9)
	bas	14, run
	tm	job_status+4(9), 0x02
	bz	2f
	la	2, job_sense(9)
	stcm	2, 7, sense_ccw+1
	la	2, sense_ccw
	la	3, job_sense_status(9)
	bas	14, run
2:	la	9, job_size(9)
	b	next

# Runs the program at register 2, and stores its status at register 3.
run:	st	2, orb+8
1:	tsch	irb
	ssch	orb
	bc	6, 1b
wait:	lpsw	enabled_wait
test:	tsch	irb
	bnz	wait
	tm	irb+3, 0x04			# primary status
	bz	1f
	mvc	0(8,3), irb+4
1:	oc	4(1,3), irb+8
	tm	irb+3, 0x02			# secondary status
	bz	wait
	br	14
