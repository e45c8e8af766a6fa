# Three address spaces with their linkage, for the tests of this module. `enter_spaces` starts in
# ASN 1, and `space_tables` lays out the tables. ASN 3 is invalid, and so are those from 64.
	.include "control.inc"

	.equ	cr0_spaces, cr0_format + 0x0c000000 + ((ARCH == 390) & 0x10000)
	.equ	aste_size, 64 - ((ARCH == 370) & 48)
	.equ	ete_size, 32 - ((ARCH == 370) & 16)
	.equ	state_size, 168 + ((ARCH == 900) & 128)
	.equ	mode_bit, (ARCH != 370) & 0x80000000
	.equ	stacking, 0x80000000

	.macro	enter_spaces flags=0
	supervisor_state
	set_cr	0, cr0_spaces
	set_cr	1, space1 + \flags
	set_cr	7, space1 + \flags
	set_cr	13, space1
	set_cr	2, duct
	set_cr	3, 0x80000001
	set_cr	4, 0x00010001
	.if ARCH == 370
	set_cr	5, 0x80000000 + linkage_table
	.else
	set_cr	5, aste1
	.endif
	set_cr	14, 0x80000 + 0x10
	set_cr	15, stack+8
	set_storage 0x10000, .long astes, 0x80000000
	set_psw	dat
	.if ARCH == 900
	sam31
	.endif
	.endm

# In the 24- and 31-bit modes.
	.macro	entry address, akm, asn, parameter, ekm, controls=0
	.if ARCH == 900
	.long	0, \address, \akm << 16 | \asn, \ekm << 16, \controls, astes + 64*\asn, 0, \parameter
	.else
	.long	\akm << 16 | \asn, \address, \parameter, \ekm << 16
	.if ARCH == 390
	.long	\controls, astes + 64*\asn, 0, 0
	.endif
	.endif
	.endm

	.macro	aste number, designation
aste\number:
	.long	authority_table, \number << 16
	word	\designation
	.if ARCH == 900
	.long	0, 0x770 + \number, 0x80000000 + linkage_table, 0, 0, 0, 0, 0x5500 + \number
	.else
	.long	0x80000000 + linkage_table
	.if ARCH == 390
	.long	0, 0x770 + \number
	.endif
	.endif
	.balign	aste_size, 0
	.endm

	.macro	descriptor type, free
	.byte	\type + ((ARCH == 900) & 8), 0
	.short	\free, 0, 0
	.endm

	.macro	space_tables
	first_megabyte
	address_space space1, 0x20000
	address_space space2, 0x21000
	.balign	256, 0
linkage_table:
	.long	entry_table + 1, 0x80000000
	.balign	64, 0
astes:	aste	0, space2
	aste	1, space1
	aste	2, space2
	.long	0x80000000
	.balign	64, 0
duct:	.fill	16, 4
# Index 0 has no authority, 1 has both, and 2 only primary.
authority_table:
	.long	0x38000000
	.balign	8, 0
# One entry fits into the first section, and one into the second.
stack:	.quad	0
	descriptor 1, state_size
	.fill	state_size, 1
	.if ARCH == 900
	.quad	second_section + 8 + 1
	.else
	.long	0, 0x80000000 + second_section + 8
	.endif
	descriptor 2, 0
second_section:
	.quad	0
	descriptor 1, state_size
	.fill	state_size + 8, 1
	descriptor 2, 0
	.endm
