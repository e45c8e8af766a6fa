# What the problem state may not do, and the operands that must be aligned.
# architectures: s370 esa390 zarch
	.include "control.inc"

	.macro	privileged instruction:vararg
	expect_exception 0x02, \instruction
	.endm
	.macro	misaligned instruction:vararg
	expect_exception 0x06, \instruction
	.endm

	problem_state
	.irp	name, lpsw, ssm, spx, stpx, stap, stidp, sck, sckc, stckc, spt, stpt
	privileged \name scratch
	.endr
	.irp	name, iske, sske, rrbe, tb, ipte
	privileged \name 2, 4
	.endr
	.irp	name, lctl, stctl, sigp, diag
	privileged \name 0, 0, scratch
	.endr
	privileged stnsm scratch, 0xff
	privileged stosm scratch, 0
	privileged lra 1, scratch
	privileged ptlb
	privileged tprot scratch, 0
	privileged lasp scratch, 0
	privileged ipk
	privileged spka 0x10
	.if ARCH == 370
	privileged .insn rr, 0x0800, 2, 4
	privileged .insn rr, 0x0900, 2, 4
	privileged .insn s, 0xb2130000, 0
	.else
	.irp	name, lura, stura, csp, pgin, pgout
	privileged \name 2, 4
	.endr
	privileged palb
	privileged sckpf
	privileged stsi 0
	privileged stfl 0
	privileged trace 0, 0, scratch
	.endif
	.if ARCH == 900
	.irp	name, lurag, sturg, cspg, pfmf, rrbm
	privileged \name 2, 4
	.endr
	.irp	name, lctlg, stctg, tracg
	privileged \name 0, 0, scratch
	.endr
	privileged lpswe scratch
	privileged lrag 1, scratch
	privileged lray 1, scratch
	privileged strag scratch, 0
	privileged lptea 1, 2, 3, 0
	privileged idte 1, 2, 3
	privileged esea 1
	privileged ptf 1
	privileged lpp scratch
	.endif

	supervisor_state
	.irp	name, lpsw, stidp, sck, sckc, stckc, spt, stpt
	misaligned \name scratch+4
	.endr
	misaligned spx scratch+2
	misaligned stpx scratch+2
	misaligned stap scratch+1
	misaligned lctl 0, 0, scratch+2
	misaligned stctl 0, 0, scratch+2
	.if ARCH != 370
	set_gr	4, scratch+2
	misaligned lura 2, 4
	misaligned stura 2, 4
	misaligned csp 3, 4
	misaligned stfle scratch+4
	.endif
	.if ARCH == 900
	set_gr	4, scratch+4
	misaligned lurag 2, 4
	misaligned sturg 2, 4
	misaligned lpswe scratch+4
	misaligned lctlg 0, 0, scratch+4
	misaligned stctg 0, 0, scratch+4
	misaligned strag scratch+4, 0
	.endif
	pass
