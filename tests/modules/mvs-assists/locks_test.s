# The lock assists take their short path, or else call the system's routine.
# architectures: s370 esa390 zarch
	.include "check.inc"

	.macro	assist code
	set_gr	13, -1
	.insn	sse, 0xe50000000000 + (\code << 32), current_ascb, held
	.endm
	.macro	succeeds code, locks
	assist	\code
	expect_gr 13, 0
	expect_storage held, .long \locks
	.endm
	.macro	declines code, routine
	set_storage interface-16+4*\routine, .long 2f
	assist	\code
1:	fail
2:	expect_gr 12, 1b
	expect_gr 13, 2b
	.endm

	set_gr	11, cms_lock
	declines 6, 2
	declines 5, 1
	succeeds 4, 1
	expect_storage ascb+0x80, .long 0x40
	declines 4, 0
	succeeds 6, 3
	expect_storage cms_lock, .long ascb
	declines 5, 1
	set_storage cms_lock+4, .long 1
	declines 7, 3
	set_storage cms_lock+4, .long 0
	succeeds 7, 1
	succeeds 5, 0
	expect_storage ascb+0x80, .long 0

	expect_exception 0x06, .insn sse, 0xe50400000000, 2, held
	problem_state
	expect_exception 0x02, .insn sse, 0xe50400000000, current_ascb, held
	pass

	.data
current_ascb:	.long	ascb
		.long	0x40
held:		.long	0, interface
		.fill	4, 4
interface:
cms_lock:	.long	0, 0
ascb:		.fill	0x88, 1
