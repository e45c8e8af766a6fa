# Additions to check.inc for floating-point programs.
	.include "check.inc"

	.macro	set_pair r, high, low
	set_fpr	\r, \high
	set_fpr	\r+2, \low
	.endm
	.macro	expect_pair r, high, low
	expect_fpr \r, \high
	expect_fpr \r+2, \low
	.endm

# Runs `instruction` with these in registers 0 and 4, and checks register 0 and the interruption.
	.macro	dyadic instruction, first, second, result, code=0
	set_fpr	0, \first
	set_fpr	4, \second
	.if \code
	expect_exception \code, \instruction 0, 4
	.else
	\instruction 0, 4
	.endif
	expect_fpr 0, \result
	.endm
	.macro	monadic instruction, operand, result, code=0
	dyadic	\instruction, 0, \operand, \result, \code
	.endm

	.macro	set_fpc value
	set_storage check_doubleword, .long \value
	lfpc	check_doubleword
	.endm
	.macro	expect_fpc value
	stfpc	check_doubleword
	expect_storage check_doubleword, .long \value
	.endm

	.macro	expect_data_code code, instruction:vararg
	expect_exception 0x07, \instruction
	expect_storage 0x93, .byte \code
	.endm

	.macro	afp_registers_off
	stctl	0, 0, check_doubleword
	ni	check_doubleword+1, 0xfb
	lctl	0, 0, check_doubleword
	.endm
