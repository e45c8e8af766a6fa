// Moving, comparing and summing operands of any length. A unit of operation ends at the next page
// boundary of either operand, and the registers then describe what is left.
#include "operands/fields.hpp"
#include "operands/stream.hpp"
#include "results.hpp"
#include "tables.hpp"

namespace alcides::general {
namespace {

constexpr uint64_t short_length = 0x00FF'FFFF;

// Moves from `source`, or fills with `pad` once that is used up.
void move_unit(Stream& target, Stream& source, uint8_t pad, uint64_t most = whole_page) {
    if (source.empty()) {
        const AlcSpan bytes = target.page(Access::store, most);
        std::memset(bytes.bytes, pad, bytes.size);
        target.advance(bytes.size);
        return;
    }
    const AlcSpan from = source.page(Access::fetch, smaller(most, target.left_in_page()));
    move_bytes(target.page(Access::store, from.size).bytes, from.bytes, from.size);
    target.advance(from.size);
    source.advance(from.size);
}

uint32_t alet_of(const Cpu& cpu, Address address) {
    const bool qualified = cpu.dat() && cpu.space_mode() == SpaceMode::access_register;
    return qualified && address.space != 0 ? cpu.ar[address.space] : 0;
}

// Whether a byte would be fetched after it has been stored into.
bool overlaps_destructively(const Cpu& cpu, const Stream& target, const Stream& source) {
    const uint64_t lead = cpu.wrap(target.address().value - source.address().value);
    return lead != 0 && lead < smaller(target.length(), source.length()) &&
           alet_of(cpu, target.address()) == alet_of(cpu, source.address());
}

uint8_t long_pad(const Cpu& cpu, RR insn) {
    return static_cast<uint8_t>(bits(cpu.gr[insn.r2 | 1], 32, 39));
}

void commit(const Stream& first, const Stream& second) {
    first.commit();
    second.commit();
}

void move_long(Cpu& cpu, RR insn) {
    Stream target{cpu, insn.r1, short_length};
    Stream source{cpu, insn.r2, short_length};
    const uint8_t pad = long_pad(cpu, insn);
    const unsigned code = comparison_code(target.length(), source.length());
    if (target.empty() || overlaps_destructively(cpu, target, source)) {
        commit(target, source);
        cpu.set_cc(target.empty() ? code : 3);
        return;
    }
    do {
        move_unit(target, source, pad);
        commit(target, source);
        cpu.set_cc(code);
    } while (!target.empty() && !cpu.wanted_by_kernel());
    if (!target.empty()) {
        cpu.repeat_instruction();
    }
}

void move_long_extended(Cpu& cpu, RS insn) {
    Stream target{cpu, insn.r1};
    Stream source{cpu, insn.r3};
    const auto pad = static_cast<uint8_t>(insn.address(cpu).value);
    const unsigned code = comparison_code(target.length(), source.length());
    const uint64_t rest =
        target.length() - smaller(target.length(), bytes_left_in_pages(cpu, target, source));
    while (target.length() > rest) {
        access_page(cpu, target.address(), 1, Access::check_store); // first, as in Hercules
        move_unit(target, source, pad, target.length() - rest);
        commit(target, source);
    }
    cpu.set_cc(target.empty() ? code : partial_completion);
}

// Advances past the bytes that equal `pad`, and compares the next one with it.
unsigned compare_with_pad(Stream& operand, uint8_t pad, uint64_t most) {
    const AlcSpan span = operand.page(Access::fetch, most);
    const size_t equal =
        span.bytes[0] != pad ? 0 : 1 + equal_prefix(span.bytes, span.bytes + 1, span.size - 1);
    operand.advance(equal);
    return equal == span.size ? 0 : comparison_code(span.bytes[equal], pad);
}

// Advances past equal bytes, and returns the condition code so far.
unsigned compare_unit(Stream& first, Stream& second, uint8_t pad, uint64_t most = whole_page) {
    if (second.empty()) {
        return compare_with_pad(first, pad, most);
    }
    if (first.empty()) {
        const unsigned reversed = compare_with_pad(second, pad, most);
        return reversed == 0 ? 0 : 3 - reversed;
    }
    const AlcSpan left = first.page(Access::fetch, smaller(most, second.length()));
    const AlcSpan right = second.page(Access::fetch, left.size);
    const size_t equal = std::memcmp(left.bytes, right.bytes, right.size) == 0
                             ? right.size
                             : equal_prefix(left.bytes, right.bytes, right.size);
    first.advance(equal);
    second.advance(equal);
    return equal == right.size ? 0 : comparison_code(left.bytes[equal], right.bytes[equal]);
}

void compare_logical_long(Cpu& cpu, RR insn) {
    Stream first{cpu, insn.r1, short_length};
    Stream second{cpu, insn.r2, short_length};
    const uint8_t pad = long_pad(cpu, insn);
    const auto exhausted = [&] { return first.empty() && second.empty(); };
    for (;;) {
        const unsigned code = exhausted() ? 0 : compare_unit(first, second, pad);
        commit(first, second);
        cpu.set_cc(code);
        if (code != 0 || exhausted()) {
            return;
        }
        if (cpu.wanted_by_kernel()) {
            cpu.repeat_instruction();
            return;
        }
    }
}

void compare_logical_long_extended(Cpu& cpu, RS insn) {
    Stream first{cpu, insn.r1};
    Stream second{cpu, insn.r3};
    const auto pad = static_cast<uint8_t>(insn.address(cpu).value);
    const auto left = [&] {
        return first.length() > second.length() ? first.length() : second.length();
    };
    const uint64_t total = left();
    unsigned code = 0;
    while (code == 0 && left() != 0) {
        const uint64_t allowed = cpu_determined_bytes - (total - left());
        code = allowed != 0 ? compare_unit(first, second, pad, allowed) : partial_completion;
    }
    commit(first, second);
    cpu.set_cc(code);
}

// A length is signed here, and a negative one counts as zero.
Stream substring_operand(Cpu& cpu, unsigned r) {
    const uint64_t length_bits = length_mask(cpu);
    const bool negative = (cpu.gr[r | 1] & length_bits) > length_bits / 2;
    return {cpu, r, negative ? 0 : length_bits};
}

// The registers come to rest at the start of the equal bytes, so a later execution finds them all.
void compare_until_substring_equal(Cpu& cpu, RRE insn) {
    Stream first = substring_operand(cpu, insn.r1);
    Stream second = substring_operand(cpu, insn.r2);
    const unsigned wanted = cpu.gpr<uint8_t>(0);
    const auto pad = cpu.gpr<uint8_t>(1);
    commit(first, second);
    unsigned equal = 0;
    const auto next = [&](const Stream& operand) {
        // An operand that is compared with itself need not be accessed.
        return insn.r1 != insn.r2 && equal < operand.length() ? operand.peek<uint8_t>(equal) : pad;
    };
    unsigned code = 0;
    for (uint64_t done = 0; equal < wanted; ++done) {
        if (equal >= first.length() && equal >= second.length()) {
            code = equal != 0 ? 1 : 2;
            break;
        }
        if (equal == 0 && done >= cpu_determined_bytes) {
            code = partial_completion;
            break;
        }
        const uint8_t byte = next(first);
        const bool same = byte == next(second);
        ++equal;
        if (!same) {
            first.advance(smaller(equal, first.length()));
            second.advance(smaller(equal, second.length()));
            equal = 0;
            commit(first, second);
        }
    }
    cpu.set_cc(code);
}

// Carries out of the word go back in at the right.
uint32_t fold(uint64_t total) {
    while (total >> 32 != 0) {
        total = (total >> 32) + static_cast<uint32_t>(total);
    }
    return static_cast<uint32_t>(total);
}

void checksum(Cpu& cpu, RRE insn) {
    Stream operand{cpu, insn.r2};
    uint64_t total = cpu.gpr<uint32_t>(insn.r1);
    for (uint64_t done = 0; done < cpu_determined_bytes && !operand.empty();) {
        const AlcSpan span = operand.page(Access::fetch, cpu_determined_bytes - done);
        uint64_t count = span.size & ~uint64_t{3};
        for (uint64_t at = 0; at < count; at += 4) {
            total += load_big<uint32_t>(span.bytes + at);
        }
        if (count == 0) { // the word crosses a page, or is the last and is short
            count = smaller(operand.length(), 4);
            uint8_t word[4] = {};
            access_field(cpu, operand.address(), static_cast<uint32_t>(count), Access::fetch)
                .copy_to(word);
            total += load_big<uint32_t>(word);
        }
        operand.advance(count);
        done += count;
    }
    cpu.set_gpr(insn.r1, fold(total));
    operand.commit();
    cpu.set_cc(operand.empty() ? 0 : partial_completion);
}

constexpr Instruction rows[] = {
    {0xB241, "CKSM", retrofit_esa390, run<checksum>},
    {0x0F, "CLCL", since_s370, run<compare_logical_long>},
    {0xA9, "CLCLE", retrofit_esa390, run<compare_logical_long_extended>},
    {0xB257, "CUSE", retrofit_esa390, run<compare_until_substring_equal>},
    {0x0E, "MVCL", since_s370, run<move_long>},
    {0xA8, "MVCLE", retrofit_esa390, run<move_long_extended>},
};

} // namespace

constexpr Table long_operands{rows};

} // namespace alcides::general
