// Instructions of the stable tier, which reach the CPU through calls and so outlive its layout.
#pragma once

#include <alcides/abi/instructions.h>
#include <alcides/bits.hpp>
#include <alcides/failure.hpp>

namespace alcides::stable {

// An instruction's bits, numbered as in the Principles of Operation.
class Text {
public:
    explicit Text(uint64_t raw) : raw_(raw) {}

    [[nodiscard]] uint64_t raw() const { return raw_; }
    [[nodiscard]] uint32_t field(unsigned first, unsigned width) const {
        return static_cast<uint32_t>(bits(raw_, first, first + width - 1));
    }

private:
    uint64_t raw_;
};

// Good for the length of the handler. `fetch`, `store`, `run_beneath` and `program_interruption`
// can leave the handler by a long jump, so it must hold nothing with a destructor across them.
class Cpu {
public:
    explicit Cpu(AlcCpu* raw) : raw_(raw) {}

    [[nodiscard]] uint32_t address() const { return host->cpu->address(raw_); }
    [[nodiscard]] uint32_t architecture() const { return host->cpu->architecture(raw_); }
    [[nodiscard]] bool problem_state() const { return host->cpu->problem_state(raw_); }

    // `kind` is ALC_GENERAL or one of its neighbours.
    [[nodiscard]] uint64_t get(uint32_t kind, uint32_t number) const {
        return host->cpu->get_register(raw_, kind, number);
    }
    void set(uint32_t kind, uint32_t number, uint64_t value) {
        host->cpu->set_register(raw_, kind, number, value);
    }

    // With a 32-bit type these leave the register's high half alone.
    template <class T = uint64_t> [[nodiscard]] T gpr(uint32_t number) const {
        return static_cast<T>(get(ALC_GENERAL, number));
    }
    template <class T> void set_gpr(uint32_t number, T value) {
        set(ALC_GENERAL, number,
            with_bits(gpr(number), 64 - width_of<T>, 63, static_cast<uint64_t>(value)));
    }

    [[nodiscard]] uint32_t cc() const { return host->cpu->condition_code(raw_); }
    void set_cc(uint32_t code) { host->cpu->set_condition_code(raw_, code); }

    [[nodiscard]] uint64_t instruction_address() const {
        return host->cpu->instruction_address(raw_);
    }
    void branch(uint64_t address) { host->cpu->branch(raw_, address); }

    [[nodiscard]] uint64_t operand_address(uint32_t index, uint32_t base,
                                           int64_t displacement) const {
        return host->cpu->operand_address(raw_, index, base, displacement);
    }

    // Big-endian integers in logical storage. `base` picks the access register.
    template <class T> [[nodiscard]] T fetch(uint64_t address, uint32_t base) {
        T value{};
        host->cpu->fetch(raw_, address, base, &value, sizeof value);
        return big_endian(value);
    }
    template <class T> void store(uint64_t address, uint32_t base, T value) {
        value = big_endian(value);
        host->cpu->store(raw_, address, base, &value, sizeof value);
    }

    // Runs the handler that this module's own covers.
    void run_beneath(Text text) { host->instructions->run_beneath(self, raw_, text.raw()); }

    [[noreturn]] void program_interruption(uint16_t code) {
        host->cpu->program_interruption(raw_, code);
        __builtin_unreachable();
    }

private:
    AlcCpu* raw_;
};

// For the instruction section. See AlcInstruction for the opcode and the format. What the handler
// throws is logged, and becomes an operation exception.
template <void (*Handler)(Cpu&, Text)>
void add_instruction(uint16_t opcode, const char* mnemonic, uint32_t architectures,
                     const char* format) {
    constexpr auto enter = [](AlcCpu* raw, uint64_t text) {
        constexpr uint16_t operation_exception = 0x01;
        Cpu cpu{raw};
        if (guarded([&] { Handler(cpu, Text{text}); }) != ALC_OK) {
            host->messages->write("HHC50090E", host->messages->last_failure());
            cpu.program_interruption(operation_exception);
        }
    };
    const AlcInstruction row{sizeof row, opcode,   ALC_NO_FACILITY, architectures,
                             0,          mnemonic, format,          enter};
    check(host->instructions->add(self, &row));
}

} // namespace alcides::stable
