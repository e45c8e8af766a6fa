// Storage keys, and the instructions that test and prepare frames.
#include "privileged/real_storage.hpp"
#include "tables.hpp"

#include <alcides/fast/dat_tables.hpp>

namespace alcides::control {
namespace {

constexpr uint8_t protection_bits = 0xF8; // access control and fetch protection
constexpr uint8_t reference_bit = 0x04;
constexpr uint8_t change_bit = 0x02;
constexpr uint8_t whole_key = protection_bits | reference_bit | change_bit;

constexpr uint64_t half_block = block_size / 2;
constexpr uint64_t segment_size = uint64_t{1} << dat::zarch::index_shift(0);
constexpr uint64_t region_size = uint64_t{1} << dat::zarch::index_shift(1);

unsigned reference_and_change(uint8_t key) { return bits(key, 5, 6); }

void insert_key(Cpu& cpu, unsigned r, uint8_t key) {
    cpu.gr[r] = with_bits(cpu.gr[r], 56, 63, key);
}

uint64_t in_storage(Cpu& cpu, uint64_t absolute) {
    require_in_storage(cpu, absolute);
    return absolute;
}

// The 2K block of an S/370 instruction.
uint64_t half_block_at(Cpu& cpu, uint64_t real) {
    return in_storage(cpu, cpu.absolute(real & addressing_24 & ~(half_block - 1)));
}

uint64_t half_block_in(Cpu& cpu, unsigned r) {
    cpu.require_supervisor();
    cpu.require(bits(cpu.gr[r], 60, 63) == 0);
    return half_block_at(cpu, cpu.gr[r]);
}

// Even S/370 takes 31 bits here, to reach extended real storage.
uint64_t block_address(const Cpu& cpu, unsigned r) {
    return block_of(cpu.is(Architecture::s370) ? cpu.gr[r] & addressing_31 : cpu.wrap(cpu.gr[r]));
}

uint64_t real_block_in(Cpu& cpu, unsigned r) {
    cpu.require_supervisor();
    return in_storage(cpu, cpu.absolute(block_address(cpu, r)));
}

// In S/370 a 4K block has two keys.
uint8_t block_key(const Cpu& cpu, uint64_t block) {
    const uint8_t key = kernel().storage_key(block);
    return cpu.is(Architecture::s370) ? key | kernel().storage_key(block + half_block) : key;
}

uint8_t change_block_key(Cpu& cpu, uint64_t block, uint8_t key, uint8_t mask) {
    const uint8_t old = kernel().change_key(&cpu, block, key, mask);
    return cpu.is(Architecture::s370)
               ? old | kernel().change_key(&cpu, block + half_block, key, mask)
               : old;
}

void set_storage_key(Cpu& cpu, RR insn) {
    kernel().change_key(&cpu, half_block_in(cpu, insn.r2), cpu.gpr<uint8_t>(insn.r1), whole_key);
}

void insert_storage_key(Cpu& cpu, RR insn) {
    const uint8_t shown = cpu.psw.basic_control ? protection_bits : whole_key;
    insert_key(cpu, insn.r1, kernel().storage_key(half_block_in(cpu, insn.r2)) & shown);
}

void reset_reference_bit(Cpu& cpu, S insn) {
    const uint64_t block = half_block_at(cpu, privileged_operand(cpu, insn, 1).value);
    cpu.set_cc(reference_and_change(kernel().change_key(&cpu, block, 0, reference_bit)));
}

void insert_storage_key_extended(Cpu& cpu, RRE insn) {
    insert_key(cpu, insn.r1, block_key(cpu, real_block_in(cpu, insn.r2)) & whole_key);
}

void reset_reference_bit_extended(Cpu& cpu, RRE insn) {
    const uint64_t block = real_block_in(cpu, insn.r2);
    cpu.set_cc(reference_and_change(change_block_key(cpu, block, 0, reference_bit)));
}

void insert_virtual_storage_key(Cpu& cpu, RRE insn) {
    require_mode(cpu, cpu.dat());
    require_extraction_authority(cpu);
    uint64_t absolute = 0;
    raise_any(cpu, test_access(cpu, cpu.address_in(insn.r2), 0, Access::fetch, &absolute));
    insert_key(cpu, insn.r1, kernel().storage_key(absolute) & protection_bits);
}

template <bool Reset> void reference_bits_multiple(Cpu& cpu, RRE insn) {
    constexpr uint64_t span = 64 * block_size;
    cpu.require_supervisor();
    const uint64_t first = cpu.wrap(cpu.gr[insn.r2]) & ~(span - 1);
    require_in_storage(cpu, first + span - 1);
    uint64_t referenced = 0;
    for (uint64_t block = first; block < first + span; block += block_size) {
        const uint8_t key = Reset ? kernel().change_key(&cpu, block, 0, reference_bit)
                                  : kernel().storage_key(block);
        referenced = referenced << 1 | ((key & reference_bit) != 0 ? 1 : 0);
    }
    cpu.gr[insn.r1] = referenced;
}

// A key to set, unless the old one differs only in bits that the program does not care about.
struct KeyUpdate {
    uint8_t key;
    uint8_t ignored;

    KeyUpdate(const Cpu& cpu, uint64_t value, bool ignore_reference, bool ignore_change)
        : key(value & whole_key),
          ignored((ignore_reference ? reference_bit : 0) | (ignore_change ? change_bit : 0)) {
        if (ignored != 0 && !cpu.has(conditional_sske)) {
            ignored = 0;
        }
    }

    bool apply(Cpu& cpu, uint64_t block) const {
        const bool needed =
            ignored == 0 || ((block_key(cpu, block) ^ key) & whole_key & ~ignored) != 0;
        if (needed) {
            change_block_key(cpu, block, key, whole_key);
        }
        return needed;
    }
};

// Works from the absolute address in a register to the end of its segment, and updates it.
template <class Action> void for_rest_of_segment(Cpu& cpu, unsigned r, Action action) {
    do {
        action(in_storage(cpu, block_address(cpu, r)));
        cpu.set_address(r, cpu.gr[r] + block_size);
    } while (block_address(cpu, r) % segment_size != 0);
}

void set_storage_key_extended(Cpu& cpu, RRFc insn) {
    constexpr unsigned ignore_reference = 4;
    constexpr unsigned ignore_change = 2;
    constexpr unsigned multiple_blocks = 1;
    cpu.require_supervisor();
    kernel().hold_other_cpus(&cpu);
    const KeyUpdate update{cpu, cpu.gr[insn.r1], (insn.m3 & ignore_reference) != 0,
                           (insn.m3 & ignore_change) != 0};
    unsigned cc = 3;
    if ((insn.m3 & multiple_blocks) != 0 && cpu.has(enhanced_dat_1)) {
        for_rest_of_segment(cpu, insn.r2, [&](uint64_t block) { update.apply(cpu, block); });
    } else {
        const uint64_t block = real_block_in(cpu, insn.r2);
        if (update.ignored != 0) {
            cpu.gr[insn.r1] = with_bits(cpu.gr[insn.r1], 48, 55, block_key(cpu, block) & whole_key);
        }
        cc = update.apply(cpu, block) ? 1 : 0;
    }
    if (update.ignored != 0) {
        cpu.set_cc(cc);
    }
}

struct FrameFunction {
    enum class Size : uint8_t { page, segment, region };

    uint64_t raw;
    [[nodiscard]] bool sets_key() const { return bit(raw, 46); }
    [[nodiscard]] bool clears() const { return bit(raw, 47); }
    [[nodiscard]] Size size() const { return Size{static_cast<uint8_t>(bits(raw, 49, 51))}; }
    [[nodiscard]] bool nonquiescing() const { return bit(raw, 52); }
    [[nodiscard]] bool ignores_reference() const { return bit(raw, 53); }
    [[nodiscard]] bool ignores_change() const { return bit(raw, 54); }

    [[nodiscard]] bool valid(const Cpu& cpu) const {
        const bool regions = cpu.has(enhanced_dat_2) && !cpu.addressing(addressing_24);
        return bits(raw, 32, 45) == 0 && !bit(raw, 55) && !bit(raw, 63) &&
               size() <= (regions ? Size::region : Size::segment) &&
               (!nonquiescing() || cpu.has(nonquiescing_key_setting));
    }
};

void perform_frame_management_function(Cpu& cpu, RRE insn) {
    cpu.require_supervisor();
    const FrameFunction function{cpu.gr[insn.r1]};
    cpu.require(function.valid(cpu));
    if (function.clears()) {
        check_low_address_protection(cpu, block_address(cpu, insn.r2));
    }
    if (function.sets_key()) {
        kernel().hold_other_cpus(&cpu);
    }
    const KeyUpdate update{cpu, function.raw, function.ignores_reference(),
                           function.ignores_change()};
    const auto manage = [&](uint64_t block) {
        if (function.clears()) {
            clear_block(cpu, block);
        }
        if (function.sets_key()) {
            update.apply(cpu, block);
        }
    };
    if (function.size() == FrameFunction::Size::page) {
        manage(real_block_in(cpu, insn.r2));
        return;
    }
    for_rest_of_segment(cpu, insn.r2, manage);
    if (function.size() == FrameFunction::Size::region &&
        block_address(cpu, insn.r2) % region_size != 0) {
        cpu.repeat_instruction();
    }
}

void test_block(Cpu& cpu, RRE insn) {
    const uint64_t block = real_block_in(cpu, insn.r2);
    check_low_address_protection(cpu, block_address(cpu, insn.r2));
    clear_block(cpu, block);
    cpu.set_address(0, 0);
    cpu.set_cc(is_unusable(block) ? 1 : 0);
}

void test_protection(Cpu& cpu, SSE insn) {
    enum : uint8_t { fetch_and_store, fetch_only, neither, no_translation };
    cpu.require_supervisor();
    const Address address = insn.address1(cpu);
    const unsigned key = key_in(insn.address2(cpu).value);
    switch (const Exception exception = test_access(cpu, address, key, Access::fetch)) {
    case Exception::none:
        cpu.set_cc(test_access(cpu, address, key, Access::store) == Exception::none
                       ? fetch_and_store
                       : fetch_only);
        break;
    case Exception::protection: cpu.set_cc(neither); break;
    case Exception::addressing:
    case Exception::translation_specification: cpu.raise(exception);
    default: cpu.set_cc(no_translation); break;
    }
}

constexpr Instruction rows[] = {
    {0xB9AC, "IRBM", since_zarch, run<reference_bits_multiple<false>>,
     insert_reference_bits_multiple},
    {0x09, "ISK", only_s370, run<insert_storage_key>},
    {0xB229, "ISKE", since_s370, run<insert_storage_key_extended>},
    {0xB223, "IVSK", since_s370, run<insert_virtual_storage_key>},
    {0xB9AF, "PFMF", since_zarch, run<perform_frame_management_function>, enhanced_dat_1},
    {0xB213, "RRB", only_s370, run<reset_reference_bit>},
    {0xB22A, "RRBE", since_s370, run<reset_reference_bit_extended>},
    {0xB9AE, "RRBM", since_zarch, run<reference_bits_multiple<true>>,
     reset_reference_bits_multiple},
    {0x08, "SSK", only_s370, run<set_storage_key>},
    {0xB22B, "SSKE", since_s370, run<set_storage_key_extended>},
    {0xB22C, "TB", since_s370, run<test_block>},
    {0xE501, "TPROT", since_s370, run<test_protection>},
};

} // namespace

constexpr Table keys{rows};

} // namespace alcides::control
