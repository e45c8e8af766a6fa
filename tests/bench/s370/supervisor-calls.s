# rounds: 15000000
# A problem program, under its own key, that does little but call the supervisor.
	.include "bench.inc"
	mvc	svc_new_psw(8), supervisor_psw-base(12)
	lpsw	problem_psw-base(12)

again:	svc	1
	alr	10, 15
	bct	11, again-base(12)
	svc	0

supervisor:
	stm	0, 15, save_area
	lh	2, 0x8a
	ltr	2, 2
	bz	1f-base(12)
	l	3, calls-base(12)
	alr	3, 2
	st	3, calls-base(12)
	st	3, save_area+60
	lm	0, 15, save_area
	lpsw	svc_old_psw
1:	finish

	.balign	8
supervisor_psw:
	.long	0x00080000, supervisor
problem_psw:
	.long	0x00890000, again
calls:	.long	0
