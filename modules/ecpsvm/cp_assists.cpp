// The assists of CP. Each stands before the routine that does the same work, and either does it and
// leaves by the routine's exit, or changes nothing and so lets the routine run.
#include "assists.hpp"
#include "privileged/controls.hpp"

#include <alcides/fast/instruction.hpp>

#include <optional>

namespace alcides::ecpsvm {
namespace {

class Call {
public:
    Call(Cpu& caller, SSE insn)
        : cpu(caller), first(insn.address1(caller).value), second(insn.address2(caller).value) {}

    template <class T = uint32_t> [[nodiscard]] T read(uint64_t address) const {
        return fetch<T>(cpu, {cpu.wrap(address), 0});
    }
    template <class T> void write(uint64_t address, T value) const {
        store(cpu, {cpu.wrap(address), 0}, value);
    }

    // Tables of halfword offsets have a negative one where there is no block.
    [[nodiscard]] std::optional<uint32_t> offset_in(uint64_t table, uint64_t index) const {
        const auto offset = read<int16_t>(table + 2 * index);
        return offset >= 0 ? std::optional<uint32_t>{offset} : std::nullopt;
    }

    [[nodiscard]] bool leave_to(uint64_t address) const {
        cpu.branch(address);
        return true;
    }
    [[nodiscard]] bool return_to_caller() const { return leave_to(cpu.gr[14]); }

    Cpu& cpu;
    uint64_t first;
    uint64_t second;
};

// A real page frame's entry in the core table.
class Frame {
public:
    static constexpr uint8_t locked = 0x80;
    static constexpr uint8_t shared = 0x08;
    static constexpr uint8_t owned_by_cp = 0x02;

    Frame(const Call& call, uint64_t table_pointer, uint64_t real)
        : call_(call), entry_(call.read(table_pointer) + real / 4096 * 16) {}

    [[nodiscard]] uint32_t owner() const { return call_.read(entry_); }
    [[nodiscard]] uint8_t flags() const { return call_.read<uint8_t>(entry_ + 8); }
    [[nodiscard]] int32_t locks() const {
        return (flags() & locked) != 0 ? call_.read<int32_t>(entry_ + 4) : 0;
    }

    void lock() const { update(static_cast<uint32_t>(locks()) + 1, flags() | locked); }

    void unlock() const {
        update(static_cast<uint32_t>(locks() - 1),
               locks() > 1 ? flags() : flags() & ~(locked | owned_by_cp));
    }

private:
    void update(uint32_t count, unsigned new_flags) const {
        call_.write(entry_ + 4, count);
        call_.write(entry_ + 8, static_cast<uint8_t>(new_flags));
    }

    const Call& call_;
    uint64_t entry_;
};

bool store_level(const Call& call) {
    call.write(call.first, level());
    return true;
}

// The first operand is the largest size that has a subpool, and the subpools' anchors follow it.
// `offsets` has a byte for each size in doublewords, from 0.
std::optional<uint64_t> subpool_anchor(const Call& call, uint64_t offsets) {
    const auto size = call.cpu.gpr<uint32_t>(0);
    if (size == 0 || size > call.read(call.first)) {
        return std::nullopt;
    }
    return call.first + 4 + call.read<uint8_t>(offsets + size);
}

bool get_free_storage(const Call& call) {
    const auto anchor = subpool_anchor(call, call.second);
    const uint32_t block = anchor ? call.read(*anchor) : 0;
    if (!anchor || block == 0) {
        return false;
    }
    call.write(*anchor, call.read(block));
    call.cpu.set_gpr(1, block);
    call.cpu.set_cc(0);
    return call.return_to_caller();
}

// The second operand has the core table, the mark of a free-storage frame, the lowest address of
// the fixed free storage, and the offsets from size 1. Other blocks go back to CP's main chain.
bool return_free_storage(const Call& call) {
    const auto anchor = subpool_anchor(call, call.second + 11);
    const auto block = static_cast<uint32_t>(call.cpu.wrap(call.cpu.gr[1]));
    if (!anchor || block < call.read(call.second + 8) || block == call.read(*anchor) ||
        Frame{call, call.second, block}.owner() != call.read(call.second + 4)) {
        return false;
    }
    call.write(block, call.read(*anchor));
    call.write(*anchor, block);
    return call.return_to_caller();
}

bool lock_page(const Call& call) {
    Frame{call, call.first, call.second}.lock();
    call.cpu.set_cc(0);
    return call.return_to_caller();
}

// The first operand has the size of storage, and then the core table.
bool unlock_page(const Call& call) {
    const Frame frame{call, call.first + 4, call.second};
    if (call.second >= call.read(call.first) || frame.locks() <= 0) {
        return false;
    }
    frame.unlock();
    return call.return_to_caller();
}

// CP has more to do for a shared page.
template <bool Lock> bool translate_page(const Call& call) {
    Cpu& cpu = call.cpu;
    const AlcTranslation found =
        kernel().translate(&cpu, cpu.cr[primary_designation], cpu.wrap(cpu.gr[1]));
    const Frame frame{call, call.first, found.address};
    if (found.exception != 0 || (frame.flags() & Frame::shared) != 0) {
        return false;
    }
    if (Lock) {
        frame.lock();
    }
    cpu.set_gpr(2, static_cast<uint32_t>(found.address));
    cpu.set_cc(0);
    return call.leave_to(call.second);
}

bool return_blocks(const Call& call, uint32_t channel, uint32_t unit, uint32_t device) {
    call.cpu.set_gpr(6, channel);
    call.cpu.set_gpr(7, unit);
    call.cpu.set_gpr(8, device);
    call.cpu.set_cc(0);
    return call.return_to_caller();
}

// The first operand is the device address. The second has the channel index, and then where the
// channel, control-unit and device blocks begin.
bool scan_real_unit(const Call& call) {
    constexpr uint32_t units_in_channel = 0x20;
    constexpr uint32_t devices_in_unit = 0x28;
    constexpr uint32_t unit_type = 0x05;
    constexpr uint32_t prime_unit = 0x10;
    constexpr uint8_t subordinate = 0x40;
    const uint64_t address = call.first;
    const auto channel_offset = call.offset_in(call.read(call.second), bits(address, 52, 55));
    if (!channel_offset) {
        return false;
    }
    const uint32_t channel = call.read(call.second + 4) + *channel_offset;
    // A unit has eight devices, or else sixteen.
    auto unit_offset = call.offset_in(channel + units_in_channel, bits(address, 56, 60));
    if (!unit_offset) {
        unit_offset = call.offset_in(channel + units_in_channel, 2 * bits(address, 56, 59));
    }
    if (!unit_offset) {
        return false;
    }
    const uint32_t unit = call.read(call.second + 8) + *unit_offset;
    const auto doublewords = call.offset_in(unit + devices_in_unit, bits(address, 60, 63));
    const bool has_prime = (call.read<uint8_t>(unit + unit_type) & subordinate) != 0;
    return doublewords &&
           return_blocks(call, channel, has_prime ? call.read(unit + prime_unit) : unit,
                         call.read(call.second + 12) + 8 * *doublewords);
}

// The first operand is the channel index, and the second has where each kind of block begins.
bool scan_virtual_unit(const Call& call) {
    constexpr uint32_t index_in_block = 8;
    constexpr uint32_t device_flags = 7;
    constexpr uint8_t being_detached = 0x04;
    uint32_t blocks[3];
    uint64_t index = call.first;
    for (unsigned step = 0; step < std::size(blocks); ++step) {
        const auto offset =
            call.offset_in(index, bits(call.cpu.gr[1], 52 + 4 * step, 55 + 4 * step));
        if (!offset) {
            return false;
        }
        blocks[step] = call.read(call.second + 4 * uint64_t{step}) + *offset;
        index = blocks[step] + index_in_block;
    }
    return (call.read<uint8_t>(blocks[2] + device_flags) & being_detached) == 0 &&
           return_blocks(call, blocks[0], blocks[1], blocks[2]);
}

bool leave_to_cp(const Call& /*call*/) { return false; }

template <Assist Which, bool (*Perform)(const Call&) = leave_to_cp>
void assist(Cpu& cpu, SSE insn) {
    cpu.require(is_installed(), Exception::operation);
    cpu.require_supervisor();
    if (cpu.control(cp_assist) && begin(Which) && Perform({cpu, insn})) {
        count_hit(Which);
    }
}

constexpr Instruction rows[] = {
    {0xE600, "FREE", only_s370, run<assist<Assist::free>>},
    {0xE601, "FRET", only_s370, run<assist<Assist::fret>>},
    {0xE602, "LCKPG", only_s370, run<assist<Assist::lock_page, lock_page>>},
    {0xE603, "ULKPG", only_s370, run<assist<Assist::unlock_page, unlock_page>>},
    {0xE604, "DNCCW", only_s370, run<assist<Assist::decode_next_ccw>>},
    {0xE605, "FCCWS", only_s370, run<assist<Assist::free_ccw_storage>>},
    {0xE606, "SCNVU", only_s370, run<assist<Assist::scan_virtual_unit, scan_virtual_unit>>},
    {0xE607, "DISP1", only_s370, run<assist<Assist::dispatch_1>>},
    {0xE608, "TRBRG", only_s370, run<assist<Assist::translate_page, translate_page<false>>>},
    {0xE609, "TRLOK", only_s370, run<assist<Assist::translate_and_lock, translate_page<true>>>},
    {0xE60A, "VIST", only_s370, run<assist<Assist::invalidate_segment_table>>},
    {0xE60B, "VIPT", only_s370, run<assist<Assist::invalidate_page_table>>},
    {0xE60C, "DFCCW", only_s370, run<assist<Assist::decode_first_ccw>>},
    {0xE60D, "DISP0", only_s370, run<assist<Assist::dispatch_0>>},
    {0xE60E, "SCNRU", only_s370, run<assist<Assist::scan_real_unit, scan_real_unit>>},
    {0xE60F, "CCWGN", only_s370, run<assist<Assist::general_ccw>>},
    {0xE610, "UXCCW", only_s370, run<assist<Assist::untranslate_csw>>},
    {0xE611, "DISP2", only_s370, run<assist<Assist::dispatch_2>>},
    {0xE612, "STEVL", only_s370, run<assist<Assist::store_level, store_level>>},
    {0xE613, "LCSPG", only_s370, run<assist<Assist::locate_changed_page>>},
    {0xE614, "FREEX", only_s370, run<assist<Assist::free_extended, get_free_storage>>},
    {0xE615, "FRETX", only_s370, run<assist<Assist::fret_extended, return_free_storage>>},
};

} // namespace

void add_cp_assists() { add_instructions(rows); }

} // namespace alcides::ecpsvm
