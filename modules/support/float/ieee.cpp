#include "float/ieee.hpp"

namespace alcides::fp {
namespace {

constexpr uint8_t incremented_code = 0x04;

void flag_or_trap(Cpu& cpu, Ieee exception, uint8_t detail) {
    if (traps(cpu, exception)) {
        cpu.raise(static_cast<DataCode>(static_cast<uint8_t>(exception) | detail));
    }
    cpu.fpc |= flag_of(exception);
}

} // namespace

void recognize(Cpu& cpu, Ieee exception) { flag_or_trap(cpu, exception, 0); }

void report(Cpu& cpu, Conditions conditions, bool suppress_inexact) {
    uint8_t detail = 0;
    if (conditions.inexact) {
        detail =
            static_cast<uint8_t>(Ieee::inexact) | (conditions.incremented ? incremented_code : 0);
    }
    if (conditions.overflow) {
        flag_or_trap(cpu, Ieee::overflow, detail);
    }
    if (conditions.underflow) {
        flag_or_trap(cpu, Ieee::underflow, detail);
    }
    if (conditions.inexact && !suppress_inexact) {
        flag_or_trap(cpu, Ieee::inexact, detail);
    }
    if (conditions.quantum && cpu.has(Facility::floating_point_extension)) {
        recognize(cpu, Ieee::quantum);
    }
}

} // namespace alcides::fp
