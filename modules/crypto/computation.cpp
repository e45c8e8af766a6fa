// PERFORM CRYPTOGRAPHIC COMPUTATION: the last block of a CMAC, and the parameter for XTS.
#include "key.hpp"

namespace alcides::crypto {
namespace {

// CMAC's subkeys are big-endian polynomials, of either block size.
Block doubled(Block block, unsigned size) {
    const bool carry = bit(block[0], 0);
    for (unsigned at = 0; at < size; ++at) {
        block[at] = static_cast<uint8_t>(block[at] << 1 | (at + 1 < size ? block[at + 1] >> 7 : 0));
    }
    if (carry) {
        block[size - 1] ^= size == longest_block ? 0x87 : 0x1B;
    }
    return block;
}

// Keeps `length` bits, and follows them with a one and zeros.
Block padded(Block message, unsigned length) {
    const unsigned marker = 0x80U >> length % 8;
    message[length / 8] = static_cast<uint8_t>((message[length / 8] & -marker) | marker);
    for (unsigned at = length / 8 + 1; at < longest_block; ++at) {
        message[at] = 0;
    }
    return message;
}

// The parameter block has the message's length in bits, the message, the chaining value and the
// key.
Ending compute_last_block(Cpu& cpu, KeyType type) {
    constexpr unsigned message_offset = 8;
    const unsigned size = type.block_size();
    const Field chain = parameter(cpu, message_offset + size, size, Access::store);
    const unsigned length = parameter(cpu, 0, 1, Access::fetch)[0];
    Block message = Block::from(parameter(cpu, message_offset, size, Access::fetch));
    Cipher cipher;
    if (!cipher.load_key(cpu, message_offset + 2 * size, Direction::encipher)) {
        return wrong_wrapping_key;
    }
    if (length > 8 * size) {
        return invalid_parameter;
    }
    Block subkey = doubled(cipher({}), size);
    if (length < 8 * size) {
        subkey = doubled(subkey, size);
        message = padded(message, length);
    }
    chain.copy_from(cipher(message ^ subkey ^ Block::from(chain)).data());
    return complete;
}

// After the key come the tweak, a block number, how many of that number's bits are already
// accounted for, and the result: the enciphered tweak times x to the block number.
Ending compute_xts_parameter(Cpu& cpu, KeyType type) {
    constexpr unsigned all_bits = 128;
    const auto part = [&](unsigned number, Access access) {
        return parameter(cpu, type.stored_size() + number * longest_block, longest_block, access);
    };
    const Field bit_index = part(2, Access::store);
    const Field result = part(3, Access::store);
    Cipher cipher;
    if (!cipher.load_key(cpu, 0, Direction::encipher)) {
        return wrong_wrapping_key;
    }
    Quadword number = read_number(part(1, Access::fetch));
    const Quadword done = number == 0 ? 0 : read_number(bit_index);
    if (done >= all_bits) {
        return invalid_parameter;
    }
    Polynomial value = to_polynomial(done == 0 ? cipher(Block::from(part(0, Access::fetch)))
                                               : Block::from(result));
    number &= ~Quadword{0} >> done;
    for (Polynomial power = times_x(1); number != 0; number >>= 1, power = product(power, power)) {
        if (number % 2 != 0) {
            value = product(value, power);
        }
    }
    write_number(bit_index, all_bits);
    result.copy_from(to_block(value).data());
    return complete;
}

} // namespace

Ending perform_computation(Cpu& cpu, RRE /*insn*/) {
    const KeyType type{function_code(cpu)};
    return type.is_xts() ? compute_xts_parameter(cpu, type) : compute_last_block(cpu, type);
}

} // namespace alcides::crypto
