// Program interruptions as the log names them.
#pragma once

#include <alcides/fast/interruption_codes.hpp>

namespace alcides::cpu {

constexpr const char* exception_name(Exception code) {
    switch (code) {
    case Exception::operation: return "Operation exception";
    case Exception::privileged_operation: return "Privileged-operation exception";
    case Exception::execute: return "Execute exception";
    case Exception::protection: return "Protection exception";
    case Exception::addressing: return "Addressing exception";
    case Exception::specification: return "Specification exception";
    case Exception::data: return "Data exception";
    case Exception::fixed_point_overflow: return "Fixed-point-overflow exception";
    case Exception::fixed_point_divide: return "Fixed-point-divide exception";
    case Exception::decimal_overflow: return "Decimal-overflow exception";
    case Exception::decimal_divide: return "Decimal-divide exception";
    case Exception::hfp_exponent_overflow: return "HFP-exponent-overflow exception";
    case Exception::hfp_exponent_underflow: return "HFP-exponent-underflow exception";
    case Exception::hfp_significance: return "HFP-significance exception";
    case Exception::hfp_divide: return "HFP-divide exception";
    case Exception::segment_translation: return "Segment-translation exception";
    case Exception::page_translation: return "Page-translation exception";
    case Exception::translation_specification: return "Translation-specification exception";
    case Exception::special_operation: return "Special-operation exception";
    case Exception::operand: return "Operand exception";
    case Exception::trace_table: return "Trace-table exception";
    case Exception::asn_translation_specification: return "ASN-translation-specification exception";
    case Exception::vector_operation: return "Vector-operation exception";
    case Exception::space_switch: return "Space-switch exception";
    case Exception::hfp_square_root: return "HFP-square-root exception";
    case Exception::unnormalized_operand: return "Unnormalized-operand exception";
    case Exception::pc_translation_specification: return "PC-translation-specification exception";
    case Exception::afx_translation: return "AFX-translation exception";
    case Exception::asx_translation: return "ASX-translation exception";
    case Exception::lx_translation: return "LX-translation exception";
    case Exception::ex_translation: return "EX-translation exception";
    case Exception::primary_authority: return "Primary-authority exception";
    case Exception::secondary_authority: return "Secondary-authority exception";
    case Exception::lfx_translation: return "LFX-translation exception";
    case Exception::lsx_translation: return "LSX-translation exception";
    case Exception::alet_specification: return "ALET-specification exception";
    case Exception::alen_translation: return "ALEN-translation exception";
    case Exception::ale_sequence: return "ALE-sequence exception";
    case Exception::aste_validity: return "ASTE-validity exception";
    case Exception::aste_sequence: return "ASTE-sequence exception";
    case Exception::extended_authority: return "Extended-authority exception";
    case Exception::lste_sequence: return "LSTE-sequence exception";
    case Exception::aste_instance: return "ASTE-instance exception";
    case Exception::stack_full: return "Stack-full exception";
    case Exception::stack_empty: return "Stack-empty exception";
    case Exception::stack_specification: return "Stack-specification exception";
    case Exception::stack_type: return "Stack-type exception";
    case Exception::stack_operation: return "Stack-operation exception";
    case Exception::asce_type: return "ASCE-type exception";
    case Exception::region_first_translation: return "Region-first-translation exception";
    case Exception::region_second_translation: return "Region-second-translation exception";
    case Exception::region_third_translation: return "Region-third-translation exception";
    case Exception::monitor_event: return "Monitor event";
    case Exception::per_event: return "PER event";
    default: return "Unassigned exception";
    }
}

} // namespace alcides::cpu
