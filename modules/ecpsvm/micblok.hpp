// The block that control register 6 points to, which leads to the running virtual machine's state.
#pragma once

#include "assists.hpp"

#include <alcides/fast/storage.hpp>

namespace alcides::ecpsvm {

inline bool runs_assisted_machine(const Cpu& cpu) {
    return cpu.psw.problem_state && cpu.control(vm_assist) && !cpu.psw.basic_control;
}

class Micblok {
public:
    explicit Micblok(Cpu& cpu) : cpu_(cpu), origin_(cpu.cr[6] & bit_mask(40, 60)) {}

    [[nodiscard]] uint32_t segment_table() const { return word(0); }
    [[nodiscard]] uint64_t control_registers() const { return word(4) & addressing_24; }
    [[nodiscard]] bool interruption_pending() const { return bit(word(8), 0); }
    [[nodiscard]] uint64_t psw() const { return word(8) & addressing_24; }
    [[nodiscard]] uint64_t interval_timer() const { return word(16) & addressing_24; }
    [[nodiscard]] bool allows_load_psw() const { return bit(word(20), 0); }

private:
    [[nodiscard]] uint32_t word(unsigned offset) const {
        return fetch_real<uint32_t>(cpu_, origin_ + offset);
    }

    Cpu& cpu_;
    uint64_t origin_;
};

} // namespace alcides::ecpsvm
