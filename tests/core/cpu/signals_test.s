# architectures: s370 esa390 zarch
# statement: NUMCPU 2
# SIGNAL PROCESSOR between two CPUs.
	.include "check.inc"
	.macro	signal order, cc
	sigp	4, 3, \order
	expect_cc \cc
	.endm
	balr	12, 0
base:	la	3, 2
	signal	0x01, 3				# there is no CPU 2
	la	3, 1
	signal	0x01, 1
	expect_gr 4, 0x40			# stopped
	signal	0x7f, 1
	expect_gr 4, 0x02			# invalid order

	# Only one external call can be pending.
	signal	0x02, 0
	signal	0x02, 1
	expect_gr 4, 0x80
	signal	0x03, 0

	# Once restarted, it takes the emergency signal first.
	mvc	restart_new_psw(psw_size), other_psw
	mvc	external_new_psw(psw_size), taken_psw
	signal	0x06, 0
1:	cli	codes+3, 0
	be	1b-base(12)
	expect_storage codes, .short 0x1201, 0x1202

	signal	0x09, 0				# stop and store status
	.if ARCH == 900
	expect_storage 0x1280+7*8+4, .long 4
	.else
	expect_storage 0x180+7*4, .long 4
	.endif
	.if ARCH != 370
	set_gr	5, 0x7f000000
	signal	0x0d, 1
	expect_gr 4, 0x100			# a prefix outside storage
	.endif
	pass

other:	sr	7, 7
	lctl	0, 0, subclasses
	load_psw wait_psw
taken:	lh	2, 0x86
	la	7, 2(7)
	sth	2, codes-2(7)
	load_psw wait_psw

	.data
other_psw:
	psw	other
taken_psw:
	psw	taken
wait_psw:
	psw	0, 0x01020000
subclasses:
	.long	0x6000
codes:	.long	0
