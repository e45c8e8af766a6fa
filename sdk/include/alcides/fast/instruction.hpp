// Tables of instructions:
//
//     constexpr Instruction arithmetic[] = {
//         {0x1A,   "AR",  since_s370,  run<add<int32_t, RR>>},
//         {0xC209, "AFI", since_zarch, run<add<int32_t, RIL>>, Facility::extended_immediate},
//     };
#pragma once

#include <alcides/fast/formats.hpp>
#include <alcides/module.hpp>

#include <initializer_list>
#include <span>

namespace alcides {

inline constexpr uint32_t only_s370 = ALC_IN_S370;
inline constexpr uint32_t only_esa390 = ALC_IN_ESA390;
inline constexpr uint32_t before_zarch = ALC_IN_S370 | ALC_IN_ESA390;
inline constexpr uint32_t since_zarch = ALC_IN_ZARCH;
inline constexpr uint32_t since_esa390 = ALC_IN_ESA390 | since_zarch;
inline constexpr uint32_t since_s370 = ALC_IN_S370 | since_esa390;
inline constexpr uint32_t extended_s370 = ALC_IN_EXTENDED_S370;

struct Operation {
    AlcHandler handler;
    const char* format;
};

namespace detail {

template <class Format> Format format_of(void (*)(Cpu&, Format));

template <auto Function> using FormatOf = decltype(format_of(Function));

template <auto Function> void enter(AlcCpu* cpu, uint64_t text) {
    Function(*static_cast<Cpu*>(cpu), FormatOf<Function>{text});
}

} // namespace detail

// Makes an operation of a `void function(Cpu&, Format)`.
template <auto Function>
inline constexpr Operation run{detail::enter<Function>, detail::FormatOf<Function>::syntax};

struct Instruction {
    uint16_t opcode;
    const char* mnemonic;
    uint32_t architectures;
    Operation operation;
    Facility facility = Facility::none;
};

// The dependency section of a module that uses the fast tier.
inline void require_fast_tier() { require(ALC_FAST_TIER, ALC_FAST_TIER_VERSION, sizeof(AlcCpu)); }

// `also_in` adds architectures to every row.
inline void add_instructions(std::span<const Instruction> rows, uint32_t also_in = 0,
                             uint32_t flags = 0) {
    for (const Instruction& row : rows) {
        const AlcInstruction instruction{sizeof instruction,
                                         row.opcode,
                                         static_cast<uint16_t>(row.facility),
                                         row.architectures | also_in,
                                         flags,
                                         row.mnemonic,
                                         row.operation.format,
                                         row.operation.handler};
        check(host->instructions->add(self, &instruction));
    }
}

// For handlers that do exactly what the architecture defines; see ALC_STOCK.
inline void add_stock_instructions(std::span<const Instruction> rows, uint32_t also_in = 0) {
    add_instructions(rows, also_in, ALC_STOCK);
}

inline void add_facility(Facility facility, uint32_t architectures,
                         std::initializer_list<uint16_t> opcodes_elsewhere = {}) {
    check(host->instructions->add_facility(self, static_cast<uint16_t>(facility), architectures,
                                           opcodes_elsewhere.begin(), opcodes_elsewhere.size()));
}

} // namespace alcides
