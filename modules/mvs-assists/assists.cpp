// The assists for MVS: its lock manager's and page fixing's short paths, as single instructions.
#include "privileged/controls.hpp"

#include <alcides/fast/instruction.hpp>

namespace alcides::mvs {
namespace {

// Bits of the word that tells which locks the CPU holds.
constexpr uint32_t local_lock = 1;
constexpr uint32_t cms_lock = 2;

constexpr uint32_t local_lock_in_ascb = 0x80;

// The routines that take over when an assist cannot go on lie just before the lock interface table.
enum class Routine : uint8_t {
    obtain_local = 16,
    release_local = 12,
    obtain_cms = 8,
    release_cms = 4
};

// VM/370 lets a virtual machine in its own supervisor state use the assists.
void check_operands(Cpu& cpu, SSE insn) {
    constexpr ControlBit virtual_problem_state{6, 33};
    constexpr ControlBit extended_facility_assist{6, 61};
    require_authority(cpu, cpu.is(Architecture::s370) && !cpu.control(virtual_problem_state) &&
                               cpu.control(extended_facility_assist));
    cpu.require_aligned(insn.address1(cpu), 4);
    cpu.require_aligned(insn.address2(cpu), 4);
}

// The first operand points to the current address space's control block. The second is the word of
// held locks, between the CPU's logical address and a pointer to the lock interface table.
class LockRequest {
public:
    LockRequest(Cpu& cpu, SSE insn) : cpu_(cpu), held_at_(insn.address2(cpu).value) {
        check_operands(cpu, insn);
        kernel().hold_other_cpus(&cpu);
        ascb_ = word(insn.address1(cpu).value);
        held_ = word(held_at_);
    }

    [[nodiscard]] uint32_t ascb() const { return ascb_; }
    [[nodiscard]] uint32_t cpu_id() const { return word(held_at_ - 4); }
    [[nodiscard]] uint32_t held() const { return held_ & (local_lock | cms_lock); }

    [[nodiscard]] bool is_free(uint64_t lock) const { return word(lock) == 0; }

    // The queue of those that wait for a lock is in the next word.
    [[nodiscard]] bool is_only_wanted_by(uint64_t lock, uint32_t owner) const {
        return word(lock) == owner && word(lock + 4) == 0;
    }

    void change_owner(uint64_t lock, uint32_t owner, uint32_t which) const {
        access_field(cpu_, at(held_at_), 4, Access::check_store);
        store(cpu_, at(lock), owner);
        store(cpu_, at(held_at_), held_ ^ which);
        cpu_.set_gpr(13, uint32_t{0});
    }

    void leave_to(Routine routine) const {
        const uint32_t address =
            word(uint64_t{word(held_at_ + 4)} - static_cast<unsigned>(routine));
        cpu_.set_gpr(12, static_cast<uint32_t>(cpu_.psw.address));
        cpu_.set_gpr(13, address);
        cpu_.branch(address);
    }

private:
    // Base register 0 keeps the access-register mode in the primary space.
    [[nodiscard]] Address at(uint64_t address) const { return {cpu_.wrap(address), 0}; }
    [[nodiscard]] uint32_t word(uint64_t address) const {
        return fetch<uint32_t>(cpu_, at(address));
    }

    Cpu& cpu_;
    uint64_t held_at_;
    uint32_t ascb_ = 0;
    uint32_t held_ = 0;
};

void obtain_local_lock(Cpu& cpu, SSE insn) {
    const LockRequest request{cpu, insn};
    const uint64_t lock = request.ascb() + local_lock_in_ascb;
    if (request.is_free(lock) && (request.held() & local_lock) == 0) {
        request.change_owner(lock, request.cpu_id(), local_lock);
    } else {
        request.leave_to(Routine::obtain_local);
    }
}

void release_local_lock(Cpu& cpu, SSE insn) {
    const LockRequest request{cpu, insn};
    const uint64_t lock = request.ascb() + local_lock_in_ascb;
    if (request.is_only_wanted_by(lock, request.cpu_id()) && request.held() == local_lock) {
        request.change_owner(lock, 0, local_lock);
    } else {
        request.leave_to(Routine::release_local);
    }
}

void obtain_cms_lock(Cpu& cpu, SSE insn) {
    const LockRequest request{cpu, insn};
    const auto lock = cpu.gpr<uint32_t>(11);
    if (request.is_free(lock) && request.held() == local_lock) {
        request.change_owner(lock, request.ascb(), cms_lock);
    } else {
        request.leave_to(Routine::obtain_cms);
    }
}

void release_cms_lock(Cpu& cpu, SSE insn) {
    const LockRequest request{cpu, insn};
    const auto lock = cpu.gpr<uint32_t>(11);
    if (request.is_only_wanted_by(lock, request.ascb()) && (request.held() & cms_lock) != 0) {
        request.change_owner(lock, 0, cms_lock);
    } else {
        request.leave_to(Routine::release_cms);
    }
}

// The simplified execution path: it always calls the routine that the parameter list names.
void fix_page(Cpu& cpu, SSE insn) {
    constexpr uint64_t routine_in_list = 0x34;
    check_operands(cpu, insn);
    const auto list = fetch<uint32_t>(cpu, insn.address2(cpu));
    const auto routine = fetch<uint32_t>(cpu, {cpu.wrap(list + routine_in_list), 0});
    cpu.set_gpr(14, static_cast<uint32_t>(cpu.psw.address));
    cpu.set_gpr(15, routine);
    cpu.branch(routine);
}

// The SVC and trace assists check their operands, and leave the work to the system.
constexpr Instruction rows[] = {
    {0xE502, "FIXPG", only_s370, run<fix_page>},
    {0xE503, "SVCA", since_s370, run<check_operands>},
    {0xE504, "OBTLL", since_s370, run<obtain_local_lock>},
    {0xE505, "RELLL", since_s370, run<release_local_lock>},
    {0xE506, "OBTCL", since_s370, run<obtain_cms_lock>},
    {0xE507, "RELCL", since_s370, run<release_cms_lock>},
    {0xE508, "TRSVI", only_s370, run<check_operands>},
    {0xE509, "TRPGI", only_s370, run<check_operands>},
    {0xE50A, "TRSRB", only_s370, run<check_operands>},
    {0xE50B, "TRIOI", only_s370, run<check_operands>},
    {0xE50C, "TRTSK", only_s370, run<check_operands>},
    {0xE50D, "TRSVR", only_s370, run<check_operands>},
};

void add_assists() { add_instructions(rows); }

} // namespace
} // namespace alcides::mvs

ALCIDES_MODULE(.name = "mvs-assists", .summary = "Assists for MVS",
               .dependency = alcides::require_fast_tier, .instruction = alcides::mvs::add_assists);
