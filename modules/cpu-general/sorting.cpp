// The two instructions that assist a tournament sort. T is the registers' width in the addressing
// mode. Both keep their progress in registers, so that they can resume after an interruption.
#include "operands/packed.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

template <class T> constexpr T leftmost_bit = T{1} << (width_of<T> - 1);

// A codeword is a halfword index followed by the bytes at which the two records differ.
template <class T> void form_codeword(Cpu& cpu, uint64_t control) {
    constexpr unsigned unit = sizeof(T) - 2;
    constexpr T unit_mask = ~T{0} >> 16;
    const uint64_t index_limit = control & 0x7FFE;
    const bool descending = bit(control, 63);
    const auto unit_of = [&](unsigned r) {
        const Address address{cpu.wrap(cpu.gr[r] + cpu.gpr<uint16_t>(2)), 1};
        return static_cast<T>(read_number(access_field(cpu, address, unit, Access::fetch)));
    };

    cpu.require((cpu.gr[1] | cpu.gr[2] | cpu.gr[3]) % 2 == 0);
    while (cpu.gpr<uint16_t>(2) <= index_limit) {
        const T first = unit_of(1);
        const T third = unit_of(3);
        cpu.set_gpr<T>(2, cpu.gpr<T>(2) + unit);
        if (first == third) {
            continue;
        }
        const bool first_loses = (first > third) != descending;
        const T loser = first_loses ? first : third;
        cpu.set_gpr<T>(2, cpu.gpr<T>(2) << 8 * unit | (descending ? loser : ~loser & unit_mask));
        if (first_loses) {
            const T record = cpu.gpr<T>(1);
            cpu.set_gpr(1, cpu.gpr<T>(3));
            cpu.set_gpr(3, record);
        }
        cpu.set_cc(first_loses ? 2 : 1);
        return;
    }
    cpu.set_gpr<T>(2, cpu.gpr<T>(3) | leftmost_bit<T>);
    cpu.set_cc(0);
}

void compare_and_form_codeword(Cpu& cpu, S insn) {
    const uint64_t control = insn.address(cpu).value;
    if (cpu.addressing(addressing_64)) {
        form_codeword<uint64_t>(cpu, control);
    } else {
        form_codeword<uint32_t>(cpu, control);
    }
}

// Goes from the node at index GR5 of the tree at GR4 towards the root, carrying the node in GR0-1.
template <class T> unsigned climb_tree(Cpu& cpu) {
    constexpr T node_size = 2 * sizeof(T);
    cpu.require((cpu.gr[4] | cpu.gr[5]) % node_size == 0);
    for (;;) {
        const T parent = cpu.gpr<T>(5) / 2 & ~(node_size - 1);
        const T carried = cpu.gpr<T>(0);
        if (parent == 0 || carried >= leftmost_bit<T>) {
            cpu.set_gpr(5, parent);
            return parent == 0 ? 1 : 3;
        }
        const Address node{cpu.wrap(cpu.gr[4] + parent), 4};
        const Address second_half = cpu.advance(node, sizeof(T));
        const T codeword = fetch<T>(cpu, node);
        const T record = fetch<T>(cpu, second_half);
        if (carried < codeword) {
            store(cpu, node, carried);
            store(cpu, second_half, cpu.gpr<T>(1));
            cpu.set_gpr(0, codeword);
            cpu.set_gpr(1, record);
        }
        cpu.set_gpr(5, parent);
        if (carried == codeword) {
            cpu.set_gpr(2, codeword);
            cpu.set_gpr(3, record);
            return 0;
        }
    }
}

void update_tree(Cpu& cpu, E /*insn*/) {
    cpu.set_cc(cpu.addressing(addressing_64) ? climb_tree<uint64_t>(cpu)
                                             : climb_tree<uint32_t>(cpu));
}

constexpr Instruction rows[] = {
    {0xB21A, "CFC", retrofit_esa390, run<compare_and_form_codeword>},
    {0x0102, "UPT", retrofit_esa390, run<update_tree>},
};

} // namespace

constexpr Table sorting{rows};

} // namespace alcides::general
