/* With check.inc: low core, .data where it needs no base register, and .text at X'2000'.
   Without it: .text at 0, and .data after it. */
SECTIONS {
    .lowcore 0 : { *(.lowcore) }
    .text (DEFINED(check_low_core) ? 0x2000 : 0) : { *(.text) }
    .data (DEFINED(check_low_core) ? 0x800 : ALIGN(16)) : { *(.data) }
}
