// EDIT, and EDIT AND MARK.
#include "operands/fields.hpp"
#include "operands/packed.hpp"
#include "operands/stream.hpp"
#include "tables.hpp"

namespace alcides::decimal {
namespace {

constexpr uint8_t digit_selector = 0x20;
constexpr uint8_t significance_starter = 0x21;
constexpr uint8_t field_separator = 0x22;

// Turns pattern bytes into result bytes, fetching source bytes only as it needs them.
class Editor {
public:
    Editor(Cpu& cpu, Address source, uint8_t fill) : cpu_(cpu), source_(source), fill_(fill) {}

    uint8_t edit(uint8_t pattern) {
        began_number_ = false;
        if (pattern == digit_selector || pattern == significance_starter) {
            return edit_digit(pattern == significance_starter);
        }
        if (pattern == field_separator) {
            significant_ = false;
            nonzero_ = false;
        }
        return significant_ ? pattern : fill_;
    }

    // Whether the last result was a nonzero digit that turned significance on.
    [[nodiscard]] bool began_number() const { return began_number_; }

    // Significance that no plus sign has turned off means a negative field.
    [[nodiscard]] unsigned condition_code() const {
        return nonzero_ ? 2 - unsigned{significant_} : 0;
    }

private:
    uint8_t edit_digit(bool starts_significance) {
        unsigned digit = right_half_;
        bool plus_follows = false;
        if (digit_waiting_) {
            digit_waiting_ = false;
        } else {
            digit = fetch_left_digit();
            digit_waiting_ = !is_sign(right_half_);
            plus_follows = !digit_waiting_ && !is_minus(right_half_);
        }
        const bool shown = significant_ || digit != 0;
        began_number_ = shown && !significant_;
        nonzero_ = nonzero_ || digit != 0;
        significant_ = (shown || starts_significance) && !plus_follows;
        return shown ? static_cast<uint8_t>(digit_zone | digit) : fill_;
    }

    unsigned fetch_left_digit() {
        const unsigned byte = fetch<uint8_t>(cpu_, source_);
        source_ = cpu_.advance(source_, 1);
        if (is_sign(byte >> 4)) {
            cpu_.raise(DataCode::general_operand);
        }
        right_half_ = byte & 0xF;
        return byte >> 4;
    }

    Cpu& cpu_;
    Address source_;
    uint8_t fill_;
    unsigned right_half_ = 0;
    bool digit_waiting_ = false;
    bool significant_ = false;
    bool nonzero_ = false;
    bool began_number_ = false;
};

// Only editing shows how long the source is. This draws its exceptions before anything is stored.
[[gnu::noinline]] void rehearse(Cpu& cpu, SSa insn) {
    access_field(cpu, insn.address1(cpu), insn.length, Access::check_store);
    const Field pattern = access_field(cpu, insn.address1(cpu), insn.length, Access::fetch);
    Editor editor{cpu, insn.address2(cpu), pattern[0]};
    for (unsigned at = 0; at < insn.length; ++at) {
        editor.edit(pattern[at]);
    }
}

// A protection or addressing exception may end the operation midway, but the others nullify it.
bool may_be_nullified(Cpu& cpu, Address source, unsigned most_bytes) {
    if (cached_bytes(cpu, source, most_bytes, Access::fetch) != nullptr) [[likely]] {
        return false;
    }
    if (most_bytes > bytes_left_in_page(cpu, source.value)) {
        return true;
    }
    uint64_t absolute = 0;
    const Exception exception{kernel().test_access(
        &cpu, source.value, static_cast<uint8_t>(source.space), cpu.psw.key, ALC_FETCH, &absolute)};
    return exception != Exception::none && exception != Exception::protection &&
           exception != Exception::addressing;
}

enum class Marking : bool { off, on };

template <Marking Mark> [[gnu::flatten]] void edit(Cpu& cpu, SSa insn) {
    const Address target = insn.address1(cpu);
    const Address source = insn.address2(cpu);
    if (may_be_nullified(cpu, source, insn.length)) {
        rehearse(cpu, insn);
    }
    const Field pattern = access_field(cpu, target, insn.length, Access::store);
    Editor editor{cpu, source, pattern[0]};
    for (unsigned at = 0; at < insn.length; ++at) {
        pattern[at] = editor.edit(pattern[at]);
        if (Mark == Marking::on && editor.began_number()) {
            mark_address(cpu, cpu.advance(target, at).value);
        }
    }
    cpu.set_cc(editor.condition_code());
}

constexpr Instruction rows[] = {
    {0xDE, "ED", since_s370, run<edit<Marking::off>>},
    {0xDF, "EDMK", since_s370, run<edit<Marking::on>>},
};

} // namespace

constexpr Table editing{rows};

} // namespace alcides::decimal
