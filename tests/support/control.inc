# check.inc, with control registers and translation tables for the tests of control instructions.
	.include "check.inc"

	.equ	dat, 0x04000000			# flags for set_psw
	.equ	per, 0x40000000
	.equ	problem, 0x00010000
	.equ	ar_mode, dat | 0x4000
	.equ	secondary_mode, dat | 0x8000
	.equ	home_mode, dat | 0xc000

	.equ	access_id, 160
	.if ARCH == 900
	.equ	translation_id, 168
	.equ	cr0_format, 0
	.equ	segment_entry_size, 8
	.equ	page_entry_size, 8
	.elseif ARCH == 390
	.equ	translation_id, 144
	.equ	cr0_format, 0x00b00000
	.equ	segment_entry_size, 4
	.equ	page_entry_size, 4
	.else
	.equ	translation_id, 144
	.equ	cr0_format, 0x00900000		# 4K pages and 1M segments
	.equ	segment_entry_size, 4
	.equ	page_entry_size, 2
	.endif
	.equ	translation_id_word, translation_id + check_register_size - 4

# As wide as a register.
	.macro	word values:vararg
	.if ARCH == 900
	.quad	\values
	.else
	.long	\values
	.endif
	.endm

# These two need the supervisor state.
	.macro	set_cr r, value
	set_storage check_doubleword, word \value
	.if ARCH == 900
	lctlg	\r, \r, check_doubleword
	.else
	lctl	\r, \r, check_doubleword
	.endif
	.endm
	.macro	expect_cr r, value
	.if ARCH == 900
	stctg	\r, \r, check_doubleword
	.else
	stctl	\r, \r, check_doubleword
	.endif
	expect_storage check_doubleword, word \value
	.endm

	.macro	set_ar r, value
	set_storage check_doubleword, .long \value
	lam	\r, \r, check_doubleword
	.endm
	.macro	expect_ar r, value
	stam	\r, \r, check_doubleword
	expect_storage check_doubleword, .long \value
	.endm

# The first halfword of the PSW.
	.macro	expect_psw flags
	expect_storage svc_old_psw, .short ((\flags) >> 16) | ((ARCH != 900) & 8)
	.endm

	.macro	page_entry frame
	.if ARCH == 370
	.short	(\frame) >> 8
	.else
	word	\frame
	.endif
	.endm
	.macro	invalid_page_entry
	.if ARCH == 370
	.short	0x0008
	.else
	word	0x400
	.endif
	.endm

	.macro	segment_entry table
	word	\table + ((ARCH == 370) & 0xf0000000) + ((ARCH == 390) & 0xf)
	.endm

# A segment table called `name`, whose first megabyte is real storage. Address X'100000' is `frame`,
# the other pages of that segment are invalid, and so are the other segments.
	.macro	address_space name, frame
	.balign	4096
\name:	segment_entry first_megabyte
	segment_entry \name\()_pages
	.rept	14
	word	0x20 - ((ARCH == 370) & 0x1f)
	.endr
	.balign	2048
\name\()_pages:
	page_entry \frame
	.rept	255
	invalid_page_entry
	.endr
	.endm

	.macro	first_megabyte
	.balign	2048
first_megabyte:
	.set	.Lframe, 0
	.rept	256
	page_entry .Lframe
	.set	.Lframe, .Lframe + 4096
	.endr
	.endm
