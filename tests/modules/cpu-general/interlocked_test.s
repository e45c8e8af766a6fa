# Four CPUs count together with each kind of interlocked update, and none may be lost.
# architectures: zarch
# statement: NUMCPU 4
	.include "check.inc"
	.equ	cpus, 4
	.equ	rounds, 100000
	.equ	total, cpus * rounds
	.equ	by_cs, 0x10000
	.equ	by_laa, 0x10004
	.equ	by_asi, 0x10008
	.equ	by_xi, 0x1000c
	.equ	by_cdsg, 0x10010
	.equ	by_plo, 0x10020
	.equ	by_plo_too, 0x10028
	.equ	started, 0x10030
	.equ	finished, 0x10034

# The other CPUs share low core, so they use none of the macros.
	set_storage restart_new_psw, psw count
	.irp	cpu, 1, 2, 3
	lghi	2, \cpu
1:	sigp	0, 2, 6
	jh	1b
	expect_cc 0
	.endr
	lghi	12, 1				# only this CPU reports

count:	llilf	10, by_cs
	lghi	11, 1
	asi	started-by_cs(10), 1
1:	chsi	started-by_cs(10), cpus
	jne	1b
	llilf	13, rounds

round:	l	2, 0(10)
1:	ahik	3, 2, 1
	cs	2, 3, 0(10)
	jne	1b

	laa	2, 11, by_laa-by_cs(10)
	asi	by_asi-by_cs(10), 1
	xi	by_xi-by_cs(10), 1

	lpq	2, by_cdsg-by_cs(10)
1:	cgrjne	2, 3, torn
	aghik	4, 2, 1
	aghik	5, 3, 1
	cdsg	2, 4, by_cdsg-by_cs(10)
	jne	1b

	lghi	0, 10				# double compare and swap
1:	aghik	3, 2, 1
	aghik	5, 4, 1
	plo	2, by_plo-by_cs(10), 4, by_plo_too-by_cs(10)
	jne	1b
	cgrjne	3, 5, torn
	brct	13, round

	asi	finished-by_cs(10), 1
	ltr	12, 12
	jnz	report
	lpswe	sleep
torn:	fail

report:	chsi	finished-by_cs(10), cpus
	jne	report
	expect_storage by_cs, .long total, total, total, 0
	expect_storage by_cdsg, .quad total, total, total, total
	pass

	.data
	.balign	8
sleep:	psw	0, 0x02020000			# enabled, so that it is not reported
