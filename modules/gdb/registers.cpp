#include "registers.hpp"

#include <alcides/bits.hpp>
#include <alcides/messages.hpp>

namespace alcides::gdb {
namespace {

// In the order of the description.
struct Registers {
    Big<uint64_t> psw_mask;
    Big<uint64_t> psw_address;
    Big<uint64_t> gr[16];
    Big<uint32_t> ar[16];
    Big<uint32_t> fpc;
    Big<uint64_t> fpr[16];
    Big<uint64_t> cr[16];
};

std::string one(std::string_view name, unsigned size, std::string_view type,
                std::string_view group) {
    return fmt::format(R"(<reg name="{}" bitsize="{}" type="{}" group="{}"/>)", name, size, type,
                       group);
}

std::string sixteen(std::string_view stem, unsigned size, std::string_view type,
                    std::string_view group) {
    std::string text;
    for (unsigned r = 0; r < 16; ++r) {
        text += one(fmt::format("{}{}", stem, r), size, type, group);
    }
    return text;
}

std::string feature(std::string_view name, std::string_view registers) {
    return fmt::format(R"(<feature name="org.gnu.gdb.s390.{}">{}</feature>)", name, registers);
}

// The address in a PSW of eight bytes. The mask is the rest of it, in place.
uint64_t short_address_bits(const AlcCpuStatus& cpu) {
    return bit_mask(in_basic_control_mode(cpu) ? 40 : 33, 63);
}

} // namespace

bool in_basic_control_mode(const AlcCpuStatus& cpu) {
    return cpu.architecture == ALC_S370 && !bit(load_big<uint16_t>(cpu.psw), 12);
}

std::string target_description() {
    return "<target><architecture>s390:64-bit</architecture>" +
           feature("core", one("pswm", 64, "uint64", "psw") + one("pswa", 64, "uint64", "psw") +
                               sixteen("r", 64, "uint64", "general")) +
           feature("acr", sixteen("acr", 32, "uint32", "access")) +
           feature("fpr",
                   one("fpc", 32, "uint32", "float") + sixteen("f", 64, "ieee_double", "float")) +
           feature("cr", sixteen("cr", 64, "uint64", "control")) + "</target>";
}

std::vector<uint8_t> pack_registers(const AlcCpuStatus& cpu) {
    Registers registers{};
    const auto first_half = load_big<uint64_t>(cpu.psw);
    if (cpu.architecture == ALC_ZARCH) {
        registers.psw_mask = first_half;
        registers.psw_address = load_big<uint64_t>(&cpu.psw[8]);
    } else {
        registers.psw_mask = first_half & ~short_address_bits(cpu);
        registers.psw_address = first_half & short_address_bits(cpu);
    }
    registers.fpc = cpu.fpc;
    for (unsigned r = 0; r < 16; ++r) {
        registers.gr[r] = cpu.gr[r];
        registers.ar[r] = cpu.ar[r];
        registers.fpr[r] = cpu.fpr[r];
        registers.cr[r] = cpu.cr[r];
    }
    std::vector<uint8_t> bytes(sizeof registers);
    std::memcpy(bytes.data(), &registers, sizeof registers);
    return bytes;
}

void unpack_registers(std::span<const uint8_t> bytes, AlcCpuStatus& cpu) {
    Registers registers{};
    if (bytes.size() != sizeof registers) {
        fail("the registers have {} bytes, not {}", sizeof registers, bytes.size());
    }
    std::memcpy(&registers, bytes.data(), sizeof registers);
    store_big<uint64_t>(cpu.psw, registers.psw_mask);
    if (cpu.architecture == ALC_ZARCH) {
        store_big<uint64_t>(&cpu.psw[8], registers.psw_address);
    } else {
        const uint64_t address_bits = short_address_bits(cpu);
        store_big<uint64_t>(cpu.psw, (registers.psw_mask & ~address_bits) |
                                         (registers.psw_address & address_bits));
    }
    cpu.fpc = registers.fpc;
    for (unsigned r = 0; r < 16; ++r) {
        cpu.gr[r] = registers.gr[r];
        cpu.ar[r] = registers.ar[r];
        cpu.fpr[r] = registers.fpr[r];
        cpu.cr[r] = registers.cr[r];
    }
}

} // namespace alcides::gdb
