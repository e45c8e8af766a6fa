# A Linux program that runs a guest of its own through /dev/kvm, and writes the guest's 24 bytes of
# results and then the instruction that ended it. Its exit status is that of a call that failed.
	.equ	sys_exit, 1
	.equ	sys_write, 4
	.equ	sys_open, 5
	.equ	sys_ioctl, 54
	.equ	sys_mmap, 90
	.equ	kvm_create_vm, 0xae01
	.equ	kvm_create_vcpu, 0xae41
	.equ	kvm_set_user_memory_region, 0x4020ae46
	.equ	kvm_run, 0xae80
	.equ	run_psw, 32
	.equ	run_instruction, 50

	.equ	memory_size, 0x400000
	.equ	guest_origin, 0x2000
	.equ	results, 0x800

	.macro	call number
	svc	\number
	ltgr	2, 2
	jm	exit
	.endm
	.macro	ioctl descriptor, request
	lgr	2, \descriptor
	llilf	3, \request
	call	sys_ioctl
	.endm

	.globl	_start
_start:	larl	2, device
	lghi	3, 2
	call	sys_open
	lghi	4, 0
	ioctl	2, kvm_create_vm
	lgr	6, 2
	larl	4, region
	ioctl	6, kvm_set_user_memory_region
	lghi	4, 0
	ioctl	6, kvm_create_vcpu
	lgr	7, 2
	larl	2, mapping
	stg	7, 32(2)
	call	sys_mmap
	lgr	8, 2

	larl	9, memory + guest_origin
	larl	1, guest
	mvc	0(guest_end-guest,9), 0(1)
	larl	1, guest_psw
	mvc	run_psw(16,8), 0(1)
	ioctl	7, kvm_run

	larl	3, memory + results
	mvc	24(4,3), run_instruction(8)
	lghi	2, 1
	lghi	4, 28
	call	sys_write
	lghi	2, 0
exit:	lpgr	2, 2
	svc	sys_exit

	.balign	8
guest:	basr	12, 0
base:	# A sum, which it stores in every page, so that the host must provide them.
	lghi	1, 0
	llilf	2, 100000
1:	agr	1, 2
	brctg	2, 1b
	lghi	2, 0x4000
2:	stg	1, 0(2)
	aghi	2, 0x1000
	clgfi	2, memory_size
	jl	2b
	lay	2, -0x1000(2)
	mvc	results(8), 0(2)

	stidp	results+8			# KVM simulates this one

	# A wait for the CPU timer.
	mvc	0x1b0(16), external_psw-base(12)
	lctlg	0, 0, timer_mask-base(12)
	spt	a_millisecond-base(12)
	lpswe	wait_psw-base(12)
woken:	mvc	results+16(2), 0x86
	diag	2, 4, 0x501

	.balign	8
external_psw:	.quad	0x180000000, guest_origin + woken - guest
wait_psw:	.quad	0x0102000180000000, 0
timer_mask:	.quad	0x400
a_millisecond:	.quad	4096000
guest_end:

	.data
	.balign	8
guest_psw:	.quad	0x180000000, guest_origin
region:		.quad	0, 0, memory_size, memory
mapping:	.quad	0, 4096, 3, 1, 0, 0
device:		.asciz	"/dev/kvm"

	.bss
	.balign	0x100000
memory:	.skip	memory_size
