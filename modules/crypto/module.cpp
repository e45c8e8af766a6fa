// The message-security assist, with its extensions 1 to 5.
#include "key.hpp"
#include "operands/architectures.hpp"

namespace alcides::crypto {
namespace {

using enum Facility;

// DEA with one to three keys and AES in its three sizes; see KeyType.
constexpr Functions clear_keys = Functions{}.with({1, 2, 3, 18, 19, 20});
constexpr Functions ciphers = clear_keys.with({9, 10, 11, 26, 27, 28});
constexpr Functions ciphers_and_xts = ciphers.with({50, 52, 58, 60});
constexpr Functions ciphers_and_generator = ciphers.with({67});
constexpr Functions secure_hashes = Functions{}.with({1, 2, 3});
constexpr Functions hashes = secure_hashes.with({65});
constexpr Functions generators = Functions{}.with({3, 112, 114});

// Each form checks the registers that it uses, and the modifier bit if it has no use for that.
struct NoOperands : RRE {
    static constexpr const char* syntax = "";
    static void check(Cpu& cpu) { cpu.require(!modifier(cpu)); }
};

struct SourceOnly : RRE {
    void check(Cpu& cpu) const {
        require_pair(cpu, r2);
        cpu.require(!modifier(cpu));
    }
};

struct WithResult : RRE {
    void check(Cpu& cpu) const {
        require_pair(cpu, r1);
        require_pair(cpu, r2);
    }
};

struct WithCounter : WithResult {
    static constexpr const char* syntax = "u24.4,u16.4,u28.4";
    void check(Cpu& cpu) const {
        WithResult::check(cpu);
        require_pair(cpu, field<16>(text));
    }
};

template <Ending (*Perform)(Cpu&, RRE), const Functions& Installed, class Form>
void assist(Cpu& cpu, Form insn) {
    insn.check(cpu);
    cpu.set_cc(Installed.answer_query(cpu) ? complete : Perform(cpu, insn));
}

void perform_key_management(Cpu& cpu, NoOperands /*insn*/) {
    cpu.require_supervisor();
    NoOperands::check(cpu);
    if (!clear_keys.answer_query(cpu)) {
        wrap_key(cpu);
    }
}

constexpr Instruction rows[] = {
    {0xB92E, "KM", retrofit_esa390, run<assist<cipher_message, ciphers_and_xts, WithResult>>,
     message_security_assist},
    {0xB92F, "KMC", retrofit_esa390,
     run<assist<cipher_with_chaining, ciphers_and_generator, WithResult>>, message_security_assist},
    {0xB93E, "KIMD", retrofit_esa390, run<assist<compute_intermediate_digest, hashes, SourceOnly>>,
     message_security_assist},
    {0xB93F, "KLMD", retrofit_esa390, run<assist<compute_last_digest, secure_hashes, SourceOnly>>,
     message_security_assist},
    {0xB91E, "KMAC", retrofit_esa390, run<assist<compute_authentication_code, ciphers, SourceOnly>>,
     message_security_assist},
    {0xB928, "PCKMO", retrofit_esa390, run<perform_key_management>, message_security_assist_3},
    {0xB92A, "KMF", retrofit_esa390, run<assist<cipher_with_cipher_feedback, ciphers, WithResult>>,
     message_security_assist_4},
    {0xB92B, "KMO", retrofit_esa390, run<assist<cipher_with_output_feedback, ciphers, WithResult>>,
     message_security_assist_4},
    {0xB92D, "KMCTR", retrofit_esa390, run<assist<cipher_with_counter, ciphers, WithCounter>>,
     message_security_assist_4},
    {0xB92C, "PCC", retrofit_esa390, run<assist<perform_computation, ciphers_and_xts, NoOperands>>,
     message_security_assist_4},
    {0xB93C, "PRNO", retrofit_zarch,
     run<assist<perform_random_number_operation, generators, WithResult>>,
     message_security_assist_5},
};

void prepare_wrapping_keys() {
    make_wrapping_keys();
    add_state<transfer_wrapping_keys>("wrapping-keys");
}

void add_assists() {
    add_stock_instructions(rows);
    for (const Facility facility :
         {message_security_assist, message_security_assist_3, message_security_assist_4}) {
        add_facility(facility, since_esa390);
    }
    add_facility(message_security_assist_5, since_zarch);
}

} // namespace
} // namespace alcides::crypto

ALCIDES_MODULE(.name = "crypto", .summary = "Message-security assist",
               .dependency = alcides::require_fast_tier,
               .registration = alcides::crypto::prepare_wrapping_keys,
               .instruction = alcides::crypto::add_assists);
