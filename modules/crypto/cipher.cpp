// The block ciphers' modes of operation. A unit of operation is one block.
#include "key.hpp"

namespace alcides::crypto {
namespace {

constexpr unsigned pseudorandom_function = 67;

// Where the parameter block has the value that passes from one block to the next.
enum class Chain : uint8_t { none, before_key, after_key };

struct Mode {
    Chain chain = Chain::before_key;
    Direction direction = Direction::encipher;
    bool has_result = true;
    unsigned segment_size = 0;     // if not a block
    unsigned counter_register = 0; // if there is one
};

Direction requested_direction(const Cpu& cpu) { return Direction{modifier(cpu)}; }

// Each register that addresses an operand moves on once, however many operands it stands for.
void advance_registers(Cpu& cpu, RRE insn, const Mode& mode, Stream& source, unsigned size) {
    const uint64_t result = cpu.gr[insn.r1] + size;
    if (mode.counter_register != 0) {
        cpu.set_address(mode.counter_register, cpu.gr[mode.counter_register] + size);
    }
    if (mode.has_result) {
        cpu.set_address(insn.r1, result);
    }
    source.advance(size);
    source.commit();
}

// `step` takes the cipher, a block of the source and the chaining value, which it updates, and
// returns a block of the result.
template <class Step> Ending process(Cpu& cpu, RRE insn, Mode mode, Step step) {
    const KeyType type{function_code(cpu)};
    const unsigned size = mode.segment_size != 0 ? mode.segment_size : type.block_size();
    Stream source{cpu, insn.r2};
    cpu.require(source.length() % size == 0);
    if (source.empty()) {
        return complete;
    }

    Block chain{};
    Field stored_chain{};
    if (mode.chain != Chain::none) {
        const unsigned offset = mode.chain == Chain::after_key ? type.stored_size() : 0;
        stored_chain = parameter(cpu, offset, type.block_size(), Access::store);
        chain = Block::from(stored_chain);
    }
    Cipher cipher;
    if (!cipher.load_key(cpu, mode.chain == Chain::before_key ? type.block_size() : 0,
                         mode.direction)) {
        return wrong_wrapping_key;
    }

    for (uint64_t done = 0; done < bytes_at_a_time && !source.empty(); done += size) {
        const Block input = Block::from(access_field(cpu, source.address(), size, Access::fetch));
        const Block output = step(cipher, input, chain);
        if (mode.has_result) {
            access_field(cpu, cpu.address_in(insn.r1), size, Access::store)
                .copy_from(output.data());
        }
        if (mode.chain != Chain::none) {
            stored_chain.copy_from(chain.data());
        }
        advance_registers(cpu, insn, mode, source, size);
    }
    return source.empty() ? complete : unfinished;
}

Block electronic_code_book(Cipher& cipher, const Block& input, Block& /*chain*/) {
    return cipher(input);
}

Block tweaked_code_book(Cipher& cipher, const Block& input, Block& tweak) {
    const Block output = cipher(input ^ tweak) ^ tweak;
    tweak = to_block(times_x(to_polynomial(tweak)));
    return output;
}

Block encipher_chained(Cipher& cipher, const Block& input, Block& chain) {
    chain = cipher(input ^ chain);
    return chain;
}

Block decipher_chained(Cipher& cipher, const Block& input, Block& chain) {
    const Block output = cipher(input) ^ chain;
    chain = input;
    return output;
}

// The generator of ANSI X9.17, with the source for its time stamps.
Block pseudorandom(Cipher& cipher, const Block& input, Block& seed) {
    const Block stamp = cipher(input);
    const Block output = cipher(stamp ^ seed);
    seed = cipher(stamp ^ output);
    return output;
}

Block output_feedback(Cipher& cipher, const Block& input, Block& chain) {
    chain = cipher(chain);
    return input ^ chain;
}

} // namespace

Ending cipher_message(Cpu& cpu, RRE insn) {
    const Direction direction = requested_direction(cpu);
    return KeyType{function_code(cpu)}.is_xts()
               ? process(cpu, insn, {Chain::after_key, direction}, tweaked_code_book)
               : process(cpu, insn, {Chain::none, direction}, electronic_code_book);
}

Ending cipher_with_chaining(Cpu& cpu, RRE insn) {
    if (function_code(cpu) == pseudorandom_function) {
        return process(cpu, insn, {}, pseudorandom);
    }
    return process(cpu, insn, {.direction = requested_direction(cpu)},
                   modifier(cpu) ? decipher_chained : encipher_chained);
}

Ending cipher_with_cipher_feedback(Cpu& cpu, RRE insn) {
    const unsigned block_size = KeyType{function_code(cpu)}.block_size();
    const unsigned size = field<32, 8>(cpu.gr[0]);
    cpu.require(size != 0 && size <= block_size);
    const auto step = [&](Cipher& cipher, const Block& input, Block& chain) {
        const Block output = input ^ cipher(chain);
        const Block& ciphertext = modifier(cpu) ? input : output;
        std::memmove(chain.data(), chain.data() + size, block_size - size);
        std::memcpy(chain.data() + block_size - size, ciphertext.data(), size);
        return output;
    };
    return process(cpu, insn, {.segment_size = size}, step);
}

Ending cipher_with_output_feedback(Cpu& cpu, RRE insn) {
    return process(cpu, insn, {}, output_feedback);
}

Ending cipher_with_counter(Cpu& cpu, RRE insn) {
    const unsigned r3 = RRFa{insn}.r3;
    const unsigned size = KeyType{function_code(cpu)}.block_size();
    const auto step = [&](Cipher& cipher, const Block& input, Block& /*chain*/) {
        return input ^
               cipher(Block::from(access_field(cpu, cpu.address_in(r3), size, Access::fetch)));
    };
    return process(cpu, insn, {.chain = Chain::none, .counter_register = r3}, step);
}

Ending compute_authentication_code(Cpu& cpu, RRE insn) {
    return process(cpu, insn, {.has_result = false}, encipher_chained);
}

} // namespace alcides::crypto
