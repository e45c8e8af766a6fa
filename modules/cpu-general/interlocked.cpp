// Updates of storage that other CPUs see whole.
#include "atomics.hpp"
#include "operands.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

using enum Logic;

struct SignedSIY : SIY {
    static constexpr const char* syntax = "M16,s8.8";
};

struct PairSSF : SSF {
    static constexpr const char* syntax = "u8.4,m16,m32";
};

template <class T, class Format> void compare_and_swap(Cpu& cpu, Format insn) {
    T expected = cpu.gpr<T>(insn.r1);
    const bool swapped =
        Interlocked<T>{cpu, insn.address(cpu)}.compare_and_swap(expected, cpu.gpr<T>(insn.r3));
    cpu.set_gpr(insn.r1, expected);
    cpu.set_cc(!swapped);
}

template <class Half, class Format> void compare_double_and_swap(Cpu& cpu, Format insn) {
    cpu.require_even(insn.r1 | insn.r3);
    const Interlocked<Pair<Half>> operand{cpu, insn.address(cpu)};
    Pair<Half> expected = register_pair<Half>(cpu, insn.r1);
    const bool swapped = operand.compare_and_swap(expected, register_pair<Half>(cpu, insn.r3));
    set_register_pair<Half>(cpu, insn.r1, expected);
    cpu.set_cc(!swapped);
}

void test_and_set(Cpu& cpu, S insn) {
    const Interlocked<uint8_t> lock{cpu, insn.address(cpu)};
    cpu.set_cc(bit(lock.update([](uint8_t) { return uint8_t{0xFF}; }), 0));
}

template <Logic Which, class Format> void bitwise_immediate(Cpu& cpu, Format insn) {
    const auto change = [&](uint8_t old) { return combine<Which>(old, insn.i2); };
    cpu.set_cc(change(Interlocked<uint8_t>{cpu, insn.address(cpu)}.update(change)) != 0);
}

// Only an aligned operand is interlocked.
template <class T> void add_immediate(Cpu& cpu, SignedSIY insn) {
    const Address address = insn.address(cpu);
    const auto addend = static_cast<T>(signed_field<8, 8>(insn.text));
    const auto change = [&](T old) { return sum(old, addend).value; };
    T old;
    if (address.value % sizeof(T) == 0) [[likely]] {
        old = Interlocked<T>{cpu, address}.update(change);
    } else {
        old = fetch<T>(cpu, address);
        store(cpu, address, change(old));
    }
    sum(old, addend).set_cc(cpu);
}

template <class T> void load_and_add(Cpu& cpu, RSY insn) {
    const T addend = cpu.gpr<T>(insn.r3);
    const Interlocked<T> operand{cpu, insn.address(cpu)};
    const T old = operand.update([&](T value) { return sum(value, addend).value; });
    cpu.set_gpr(insn.r1, old);
    sum(old, addend).set_cc(cpu);
}

template <Logic Which, class T> void load_and(Cpu& cpu, RSY insn) {
    const auto change = [third = cpu.gpr<T>(insn.r3)](T old) { return combine<Which>(old, third); };
    const T old = Interlocked<T>{cpu, insn.address(cpu)}.update(change);
    cpu.set_gpr(insn.r1, old);
    cpu.set_cc(change(old) != 0);
}

// Condition code 3 says that the two values may never have been in storage together. As in
// Hercules, the operands may be on any boundary.
template <class T> void load_pair_disjoint(Cpu& cpu, PairSSF insn) {
    cpu.require_even(insn.r3);
    const Address first = insn.address1(cpu);
    const T value = fetch<T>(cpu, first);
    __atomic_thread_fence(__ATOMIC_ACQUIRE);
    const T second = fetch<T>(cpu, insn.address2(cpu));
    __atomic_thread_fence(__ATOMIC_ACQUIRE);
    cpu.set_cc(fetch<T>(cpu, first) == value ? 0 : 3);
    cpu.set_gpr(insn.r3, value);
    cpu.set_gpr(insn.r3 + 1, second);
}

void load_pair_from_quadword(Cpu& cpu, RXY insn) {
    cpu.require_even(insn.r1);
    const Interlocked<Quadword> operand{cpu, insn.address(cpu), Access::fetch};
    set_register_pair<uint64_t>(cpu, insn.r1, operand.load());
}

void store_pair_to_quadword(Cpu& cpu, RXY insn) {
    cpu.require_even(insn.r1);
    Interlocked<Quadword>{cpu, insn.address(cpu)}.store(register_pair<uint64_t>(cpu, insn.r1));
}

constexpr Instruction rows[] = {
    // ADD IMMEDIATE, ADD LOGICAL WITH SIGNED IMMEDIATE
    {0xEB6A, "ASI", retrofit_zarch, run<add_immediate<int32_t>>, general_instructions_extension},
    {0xEB7A, "AGSI", retrofit_zarch, run<add_immediate<int64_t>>, general_instructions_extension},
    {0xEB6E, "ALSI", retrofit_zarch, run<add_immediate<uint32_t>>, general_instructions_extension},
    {0xEB7E, "ALGSI", retrofit_zarch, run<add_immediate<uint64_t>>, general_instructions_extension},

    // AND, EXCLUSIVE OR and OR (immediate)
    {0x94, "NI", since_s370, run<bitwise_immediate<and_, SI>>},
    {0xEB54, "NIY", since_zarch, run<bitwise_immediate<and_, SIY>>, long_displacement},
    {0x97, "XI", since_s370, run<bitwise_immediate<xor_, SI>>},
    {0xEB57, "XIY", since_zarch, run<bitwise_immediate<xor_, SIY>>, long_displacement},
    {0x96, "OI", since_s370, run<bitwise_immediate<or_, SI>>},
    {0xEB56, "OIY", since_zarch, run<bitwise_immediate<or_, SIY>>, long_displacement},

    // COMPARE AND SWAP, and DOUBLE
    {0xBA, "CS", since_s370, run<compare_and_swap<uint32_t, RS>>},
    {0xEB14, "CSY", since_zarch, run<compare_and_swap<uint32_t, RSY>>, long_displacement},
    {0xEB30, "CSG", since_zarch, run<compare_and_swap<uint64_t, RSY>>},
    {0xBB, "CDS", since_s370, run<compare_double_and_swap<uint32_t, RS>>},
    {0xEB31, "CDSY", since_zarch, run<compare_double_and_swap<uint32_t, RSY>>, long_displacement},
    {0xEB3E, "CDSG", since_zarch, run<compare_double_and_swap<uint64_t, RSY>>},

    // LOAD AND ADD, and LOGICAL
    {0xEBF8, "LAA", retrofit_zarch, run<load_and_add<int32_t>>, distinct_operands},
    {0xEBE8, "LAAG", since_zarch, run<load_and_add<int64_t>>, distinct_operands},
    {0xEBFA, "LAAL", retrofit_zarch, run<load_and_add<uint32_t>>, distinct_operands},
    {0xEBEA, "LAALG", since_zarch, run<load_and_add<uint64_t>>, distinct_operands},

    // LOAD AND AND, EXCLUSIVE OR and OR
    {0xEBF4, "LAN", retrofit_zarch, run<load_and<and_, uint32_t>>, distinct_operands},
    {0xEBE4, "LANG", since_zarch, run<load_and<and_, uint64_t>>, distinct_operands},
    {0xEBF7, "LAX", retrofit_zarch, run<load_and<xor_, uint32_t>>, distinct_operands},
    {0xEBE7, "LAXG", since_zarch, run<load_and<xor_, uint64_t>>, distinct_operands},
    {0xEBF6, "LAO", retrofit_zarch, run<load_and<or_, uint32_t>>, distinct_operands},
    {0xEBE6, "LAOG", since_zarch, run<load_and<or_, uint64_t>>, distinct_operands},

    // LOAD PAIR DISJOINT, LOAD PAIR FROM QUADWORD, STORE PAIR TO QUADWORD
    {0xC804, "LPD", retrofit_zarch, run<load_pair_disjoint<uint32_t>>, distinct_operands},
    {0xC805, "LPDG", since_zarch, run<load_pair_disjoint<uint64_t>>, distinct_operands},
    {0xE38F, "LPQ", since_zarch, run<load_pair_from_quadword>},
    {0xE38E, "STPQ", since_zarch, run<store_pair_to_quadword>},

    // TEST AND SET
    {0x93, "TS", since_s370, run<test_and_set>},
};

} // namespace

constexpr Table interlocked{rows};

} // namespace alcides::general
