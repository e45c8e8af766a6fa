// The PSW, the control registers and the prefix.
#include "privileged/real_storage.hpp"
#include "tables.hpp"

namespace alcides::control {
namespace {

template <unsigned Size> void load_psw(Cpu& cpu, S insn) {
    uint8_t psw[Size];
    access_field(cpu, privileged_operand(cpu, insn, 8), Size, Access::fetch).copy_to(psw);
    kernel().load_psw(&cpu, psw, Size);
}

void set_system_mask(Cpu& cpu, S insn) {
    cpu.require_supervisor();
    require_mode(cpu, !cpu.control(ssm_suppression));
    kernel().set_system_mask(&cpu, fetch<uint8_t>(cpu, insn.address(cpu)));
}

uint8_t store_system_mask(Cpu& cpu, SI insn) {
    cpu.require_supervisor();
    store(cpu, insn.address(cpu), cpu.psw.system_mask);
    return cpu.psw.system_mask;
}

void store_then_and_system_mask(Cpu& cpu, SI insn) {
    kernel().set_system_mask(&cpu, store_system_mask(cpu, insn) & insn.i2);
}

void store_then_or_system_mask(Cpu& cpu, SI insn) {
    kernel().set_system_mask(&cpu, store_system_mask(cpu, insn) | insn.i2);
}

void set_psw_key_from_address(Cpu& cpu, S insn) {
    const unsigned key = key_in(insn.address(cpu).value);
    require_key_authority(cpu, key);
    if (key != cpu.psw.key) {
        cpu.psw.key = static_cast<uint8_t>(key);
        cpu.mode_changed();
    }
}

void insert_psw_key(Cpu& cpu, NoOperand /*insn*/) {
    require_extraction_authority(cpu);
    cpu.gr[2] = with_bits(cpu.gr[2], 56, 63, uint64_t{cpu.psw.key} << 4);
}

// SAC and IAC have the PSW's two bits the other way round.
constexpr unsigned swap_two_bits(unsigned code) { return (code & 1) << 1 | code >> 1; }

void set_address_space_control(Cpu& cpu, S insn) {
    const auto code = static_cast<unsigned>(bits(insn.address(cpu).value, 52, 55));
    require_mode(cpu, cpu.dat() && cpu.control(secondary_space_control));
    cpu.require(code < (cpu.is(Architecture::s370) ? 2U : 4U));
    const SpaceMode mode{static_cast<uint8_t>(swap_two_bits(code))};
    require_authority(cpu, mode != SpaceMode::home);
    require_mode(cpu, mode != SpaceMode::access_register || address_space_functions(cpu));
    if (mode != cpu.space_mode()) {
        const SpaceSwitch space_switch{cpu};
        cpu.psw.space = static_cast<uint8_t>(mode);
        cpu.mode_changed();
        space_switch.report_if_home_changed(cpu);
    }
}

void insert_address_space_control(Cpu& cpu, FirstRegister insn) {
    require_mode(cpu, cpu.dat());
    require_extraction_authority(cpu);
    const unsigned code = swap_two_bits(cpu.psw.space);
    cpu.gr[insn.r1] = with_bits(cpu.gr[insn.r1], 48, 55, code);
    cpu.set_cc(code);
}

template <class Format> unsigned register_count(Format insn) {
    return (insn.r3 - insn.r1) % 16 + 1;
}

template <class T, class Format> void load_control(Cpu& cpu, Format insn) {
    const Address address = privileged_operand(cpu, insn, sizeof(T));
    const unsigned count = register_count(insn);
    const Field operand = access_field(cpu, address, count * sizeof(T), Access::fetch);
    bool changed = false;
    for (unsigned index = 0; index < count; ++index) {
        uint64_t& control = cpu.cr[(insn.r1 + index) % 16];
        const uint64_t loaded =
            with_bits(control, 64 - width_of<T>, 63, load_big<T>(&operand[index * sizeof(T)]));
        changed |= loaded != control;
        control = loaded;
    }
    if (changed) {
        cpu.mode_changed();
    }
}

template <class T, class Format> void store_control(Cpu& cpu, Format insn) {
    const Address address = privileged_operand(cpu, insn, sizeof(T));
    const unsigned count = register_count(insn);
    const Field operand = access_field(cpu, address, count * sizeof(T), Access::store);
    for (unsigned index = 0; index < count; ++index) {
        store_big(&operand[index * sizeof(T)], static_cast<T>(cpu.cr[(insn.r1 + index) % 16]));
    }
}

void extract_and_set_extended_authority(Cpu& cpu, FirstRegister insn) {
    cpu.require_supervisor();
    cpu.gr[insn.r1] = with_bits(cpu.gr[insn.r1], 32, 47, extended_authorization_index(cpu));
    cpu.cr[8] = with_bits(cpu.cr[8], 32, 47, cpu.gr[insn.r1]);
    cpu.mode_changed();
}

void set_prefix(Cpu& cpu, S insn) {
    const uint64_t mask = bit_mask(33, cpu.is(Architecture::zarch) ? 50 : 51);
    const uint64_t prefix = fetch<uint32_t>(cpu, privileged_operand(cpu, insn, 4)) & mask;
    require_in_storage(cpu, prefix | (addressing_31 & ~mask));
    kernel().set_prefix(&cpu, prefix);
}

void store_prefix(Cpu& cpu, S insn) {
    store(cpu, privileged_operand(cpu, insn, 4), static_cast<uint32_t>(cpu.prefix));
}

// Only CPU-measurement samples would show the parameter, and that facility is not installed.
void load_parameter(Cpu& cpu, S insn) { fetch<uint64_t>(cpu, privileged_operand(cpu, insn, 1)); }

constexpr Instruction rows[] = {
    {0xB99D, "ESEA", since_zarch, run<extract_and_set_extended_authority>},
    {0xB224, "IAC", since_s370, run<insert_address_space_control>},
    {0xB20B, "IPK", since_s370, run<insert_psw_key>},
    {0xB7, "LCTL", since_s370, run<load_control<uint32_t, RS>>},
    {0xEB2F, "LCTLG", since_zarch, run<load_control<uint64_t, RSY>>},
    {0xB280, "LPP", since_zarch, run<load_parameter>, load_program_parameter},
    {0x82, "LPSW", since_s370, run<load_psw<8>>},
    {0xB2B2, "LPSWE", since_zarch, run<load_psw<16>>},
    {0xB219, "SAC", since_s370, run<set_address_space_control>},
    {0xB279, "SACF", since_esa390, run<set_address_space_control>},
    {0xB20A, "SPKA", since_s370, run<set_psw_key_from_address>},
    {0xB210, "SPX", since_s370, run<set_prefix>},
    {0x80, "SSM", since_s370, run<set_system_mask>},
    {0xEB25, "STCTG", since_zarch, run<store_control<uint64_t, RSY>>},
    {0xB6, "STCTL", since_s370, run<store_control<uint32_t, RS>>},
    {0xAC, "STNSM", since_s370, run<store_then_and_system_mask>},
    {0xAD, "STOSM", since_s370, run<store_then_or_system_mask>},
    {0xB211, "STPX", since_s370, run<store_prefix>},
};

} // namespace

constexpr Table status{rows};

} // namespace alcides::control
