// The trace table of ESA/390 and z/Architecture, and the formats of its entries.
#pragma once

#include "entry_tables.hpp"

namespace alcides::linkage {

// The entries of one instruction. Each is checked as it is made, but none counts before `commit`,
// so that an instruction that fails later leaves no trace. Those that control register 12 does not
// ask for are not made.
class Trace {
public:
    explicit Trace(Cpu& cpu) : cpu_(cpu) {}

    void branch(Destination target);
    void mode_switch(uint64_t new_mode);
    void branch_that_sets_mode(Destination target);
    void branch_in_subspace_group(uint32_t alet, Destination target);
    void set_secondary_asn(uint16_t asn, bool with_instance);
    void program_call(PcNumber number, uint64_t new_mode);
    void program_return(uint16_t asn, StoredPsw psw);
    void program_transfer(uint16_t asn, uint64_t r2, bool with_instance);
    void explicit_entry(unsigned r1, unsigned r3, uint32_t operand, bool wide);

    void commit();

    [[nodiscard]] bool traces_spaces() const;

private:
    [[nodiscard]] bool traces_branches() const;
    [[nodiscard]] bool traces_switch_to(uint64_t new_mode) const;
    [[nodiscard]] uint64_t address() const;

    void put(uint64_t value, unsigned size);
    void put_header(unsigned type, unsigned flags, unsigned rest = 0);
    void put_address(Destination where, bool last_bit = false);
    void check_room();

    Cpu& cpu_;
    uint8_t bytes_[16 + 16 * 8];
    unsigned size_ = 0;
};

} // namespace alcides::linkage
