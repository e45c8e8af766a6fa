// Instruction formats. Each names its fields and gives its operands' syntax. Those that many
// operations share also have `second<T>`, which yields the second operand wherever it lives.
#pragma once

#include <alcides/fast/storage.hpp>

namespace alcides {

template <unsigned At, unsigned Width = 4> constexpr unsigned field(uint64_t text) {
    return static_cast<unsigned>(bits(text, At, At + Width - 1));
}

template <unsigned At, unsigned Width> constexpr int32_t signed_field(uint64_t text) {
    return static_cast<int32_t>(static_cast<int64_t>(text << At) >> (64 - Width));
}

template <unsigned Base> Address short_operand(const Cpu& cpu, uint64_t text, unsigned index = 0) {
    return cpu.operand(index, field<Base>(text), field<Base + 4, 12>(text));
}

inline Address long_operand(const Cpu& cpu, uint64_t text, unsigned index = 0) {
    const int64_t high = signed_field<32, 8>(text);
    return cpu.operand(index, field<16>(text), high * 4096 + field<20, 12>(text));
}

struct E {
    static constexpr const char* syntax = "";
    uint64_t text;
};

struct I {
    static constexpr const char* syntax = "u8.8";
    uint64_t text;
    unsigned i = field<8, 8>(text);
};

struct RR {
    static constexpr const char* syntax = "u8.4,u12.4";
    uint64_t text;
    unsigned r1 = field<8>(text);
    unsigned r2 = field<12>(text);
    template <class T> T second(Cpu& cpu) const { return cpu.gpr<T>(r2); }
};

struct RRE {
    static constexpr const char* syntax = "u24.4,u28.4";
    uint64_t text;
    unsigned r1 = field<24>(text);
    unsigned r2 = field<28>(text);
    template <class T> T second(Cpu& cpu) const { return cpu.gpr<T>(r2); }
};

// RRF-a and RRF-b: a third register, and a mask.
struct RRFa : RRE {
    static constexpr const char* syntax = "u24.4,u28.4,u16.4";
    unsigned r3 = field<16>(text);
    unsigned m4 = field<20>(text);
};

// RRF-c, RRF-d and RRF-e: one or two masks.
struct RRFc : RRE {
    static constexpr const char* syntax = "u24.4,u28.4,u16.4";
    unsigned m3 = field<16>(text);
    unsigned m4 = field<20>(text);
};

struct RRD {
    static constexpr const char* syntax = "u16.4,u24.4,u28.4";
    uint64_t text;
    unsigned r1 = field<16>(text);
    unsigned r3 = field<24>(text);
    unsigned r2 = field<28>(text);
};

struct RX {
    static constexpr const char* syntax = "u8.4,x16";
    uint64_t text;
    unsigned r1 = field<8>(text);
    [[nodiscard]] Address address(const Cpu& cpu) const {
        return short_operand<16>(cpu, text, field<12>(text));
    }
    template <class T> T second(Cpu& cpu) const { return fetch<T>(cpu, address(cpu)); }
};

using RXE = RX;

struct RXF {
    static constexpr const char* syntax = "u32.4,u8.4,x16";
    uint64_t text;
    unsigned r1 = field<32>(text);
    unsigned r3 = field<8>(text);
    [[nodiscard]] Address address(const Cpu& cpu) const { return RX{text}.address(cpu); }
};

struct RXY {
    static constexpr const char* syntax = "u8.4,X16";
    uint64_t text;
    unsigned r1 = field<8>(text);
    [[nodiscard]] Address address(const Cpu& cpu) const {
        return long_operand(cpu, text, field<12>(text));
    }
    template <class T> T second(Cpu& cpu) const { return fetch<T>(cpu, address(cpu)); }
};

// `r3` is the mask in the forms that have one.
struct RS {
    static constexpr const char* syntax = "u8.4,u12.4,m16";
    uint64_t text;
    unsigned r1 = field<8>(text);
    unsigned r3 = field<12>(text);
    [[nodiscard]] Address address(const Cpu& cpu) const { return short_operand<16>(cpu, text); }
};

struct RSY {
    static constexpr const char* syntax = "u8.4,u12.4,M16";
    uint64_t text;
    unsigned r1 = field<8>(text);
    unsigned r3 = field<12>(text);
    [[nodiscard]] Address address(const Cpu& cpu) const { return long_operand(cpu, text); }
};

// RI and RIL. An immediate of a narrower or unsigned T is the low bits of `i2`.
template <unsigned Width> struct Immediate {
    static constexpr const char* syntax = Width == 16 ? "u8.4,s16.16" : "u8.4,s16.32";
    uint64_t text;
    unsigned r1 = field<8>(text);
    int32_t i2 = signed_field<16, Width>(text);
    template <class T> T second(Cpu& /*cpu*/) const { return static_cast<T>(i2); }
};

using RI = Immediate<16>;
using RIL = Immediate<32>;

// RI-b, RI-c, RIL-b and RIL-c: the second operand is relative to the instruction.
template <unsigned Width> struct Relative {
    static constexpr const char* syntax = Width == 16 ? "u8.4,p16.16" : "u8.4,p16.32";
    uint64_t text;
    unsigned r1 = field<8>(text);
    [[nodiscard]] Address address(const Cpu& cpu) const {
        return {cpu.relative(signed_field<16, Width>(text)), ALC_SPACE_INSTRUCTION};
    }
    template <class T> T second(Cpu& cpu) const {
        cpu.require_aligned(address(cpu), sizeof(T));
        return fetch<T>(cpu, address(cpu));
    }
};

using RIb = Relative<16>;
using RILb = Relative<32>;

struct S {
    static constexpr const char* syntax = "m16";
    uint64_t text;
    [[nodiscard]] Address address(const Cpu& cpu) const { return short_operand<16>(cpu, text); }
};

struct SI {
    static constexpr const char* syntax = "m16,u8.8";
    uint64_t text;
    uint8_t i2 = static_cast<uint8_t>(field<8, 8>(text));
    [[nodiscard]] Address address(const Cpu& cpu) const { return short_operand<16>(cpu, text); }
};

struct SIY {
    static constexpr const char* syntax = "M16,u8.8";
    uint64_t text;
    uint8_t i2 = static_cast<uint8_t>(field<8, 8>(text));
    [[nodiscard]] Address address(const Cpu& cpu) const { return long_operand(cpu, text); }
};

struct SIL {
    static constexpr const char* syntax = "m16,s32.16";
    uint64_t text;
    int32_t i2 = signed_field<32, 16>(text);
    [[nodiscard]] Address address(const Cpu& cpu) const { return short_operand<16>(cpu, text); }
};

struct SSE {
    static constexpr const char* syntax = "m16,m32";
    uint64_t text;
    [[nodiscard]] Address address1(const Cpu& cpu) const { return short_operand<16>(cpu, text); }
    [[nodiscard]] Address address2(const Cpu& cpu) const { return short_operand<32>(cpu, text); }
};

// Lengths are in bytes, not length codes.
struct SSa : SSE {
    static constexpr const char* syntax = "l16:8.8,m32";
    unsigned length = field<8, 8>(text) + 1;
};

struct SSb : SSE {
    static constexpr const char* syntax = "l16:8.4,l32:12.4";
    unsigned length1 = field<8>(text) + 1;
    unsigned length2 = field<12>(text) + 1;
};

// SS-d and SS-e: two registers.
struct SSd : SSE {
    static constexpr const char* syntax = "r16:8.4,m32,u12.4";
    unsigned r1 = field<8>(text);
    unsigned r3 = field<12>(text);
};

struct SSF : SSE {
    static constexpr const char* syntax = "m16,m32,u8.4";
    unsigned r3 = field<8>(text);
};

} // namespace alcides
