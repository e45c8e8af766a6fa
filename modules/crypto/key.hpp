// The DEA and AES keys of parameter blocks, clear or wrapped.
#pragma once

#include "block.hpp"
#include "request.hpp"

#include <alcides/state.hpp>

#include <openssl/aes.h>
#include <openssl/des.h>

namespace alcides::crypto {

// What the bits of a cipher's function code say about its key.
struct KeyType {
    unsigned code;

    [[nodiscard]] bool is_xts() const { return (code & 32) != 0; }
    [[nodiscard]] bool is_aes() const { return (code & 16) != 0; }
    [[nodiscard]] bool is_wrapped() const { return (code & 8) != 0; }
    [[nodiscard]] unsigned size() const { return 8 * (code % 8); }
    [[nodiscard]] unsigned block_size() const { return is_aes() ? 16 : 8; }

    // Of the wrapping key for this algorithm, and of the pattern that identifies it.
    [[nodiscard]] unsigned wrapping_size() const { return is_aes() ? 32 : 24; }

    // A wrapped key is followed by that pattern.
    [[nodiscard]] unsigned stored_size() const {
        return size() + (is_wrapped() ? wrapping_size() : 0);
    }
};

enum class Direction : bool { encipher, decipher };

class Cipher {
public:
    void set_key(const uint8_t* key, unsigned size, bool is_aes, Direction direction);

    // Takes the key at `offset` in the parameter block. False if another wrapping key wrapped it.
    [[nodiscard]] bool load_key(Cpu& cpu, unsigned offset, Direction direction);

    void apply(uint8_t* block);

    Block operator()(Block block) {
        apply(block.data());
        return block;
    }

private:
    bool is_aes_ = false;
    Direction direction_ = Direction::encipher;
    AES_KEY aes_;
    DES_key_schedule dea_[3];
};

void make_wrapping_keys();
void transfer_wrapping_keys(Archive& archive);

// Wraps the clear key at the start of the parameter block.
void wrap_key(Cpu& cpu);

} // namespace alcides::crypto
