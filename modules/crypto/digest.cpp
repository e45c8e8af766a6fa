// Message digests. The parameter block begins with the chaining value.
#include "block.hpp"
#include "request.hpp"

#include <openssl/sha.h>

namespace alcides::crypto {
namespace {

enum Function : uint8_t { sha_1 = 1, sha_256 = 2, sha_512 = 3 };

// Runs whole blocks through one of the library's digests, from the chaining value in `chain`.
template <class Word, class Context, size_t Count>
void resume(Context& context, const std::array<Word*, Count>& words,
            int (*update)(Context*, const void*, size_t), uint8_t* chain, AlcSpan blocks) {
    for (size_t at = 0; at < Count; ++at) {
        *words[at] = load_big<Word>(chain + at * sizeof(Word));
    }
    update(&context, blocks.bytes, blocks.size);
    for (size_t at = 0; at < Count; ++at) {
        store_big(chain + at * sizeof(Word), *words[at]);
    }
}

template <class Word> std::array<Word*, 8> each_of(Word* words) {
    return {words, words + 1, words + 2, words + 3, words + 4, words + 5, words + 6, words + 7};
}

struct Sha1 {
    static constexpr unsigned chain_size = 20;
    static constexpr unsigned block_size = 64;

    void operator()(uint8_t* chain, AlcSpan blocks) const {
        SHA_CTX context{};
        resume(context, std::array{&context.h0, &context.h1, &context.h2, &context.h3, &context.h4},
               SHA1_Update, chain, blocks);
    }
};

struct Sha256 {
    static constexpr unsigned chain_size = 32;
    static constexpr unsigned block_size = 64;

    void operator()(uint8_t* chain, AlcSpan blocks) const {
        SHA256_CTX context{};
        resume(context, each_of(context.h), SHA256_Update, chain, blocks);
    }
};

struct Sha512 {
    static constexpr unsigned chain_size = 64;
    static constexpr unsigned block_size = 128;

    void operator()(uint8_t* chain, AlcSpan blocks) const {
        SHA512_CTX context{};
        resume(context, each_of(context.h), SHA512_Update, chain, blocks);
    }
};

// GCM writes its polynomials as XTS does, but with the bits of each byte in the other order.
Block mirrored(const uint8_t* bytes) {
    Block block{};
    for (unsigned at = 0; at < longest_block; ++at) {
        unsigned byte = bytes[at];
        byte = (byte & 0x55) << 1 | (byte >> 1 & 0x55);
        byte = (byte & 0x33) << 2 | (byte >> 2 & 0x33);
        block[at] = static_cast<uint8_t>(byte << 4 | byte >> 4);
    }
    return block;
}

struct Ghash {
    static constexpr unsigned chain_size = 16;
    static constexpr unsigned block_size = 16;

    void operator()(uint8_t* chain, AlcSpan blocks) const {
        const Block stored = Block::from(parameter(cpu, chain_size, block_size, Access::fetch));
        const Polynomial subkey = to_polynomial(mirrored(stored.data()));
        Polynomial hash = to_polynomial(mirrored(chain));
        for (uint64_t at = 0; at < blocks.size; at += block_size) {
            hash = product(hash ^ to_polynomial(mirrored(blocks.bytes + at)), subkey);
        }
        std::memcpy(chain, mirrored(to_block(hash).data()).data(), chain_size);
    }

    Cpu& cpu;
};

template <class Digest> void absorb(Cpu& cpu, const Digest& digest, AlcSpan blocks) {
    const Field stored = parameter(cpu, 0, Digest::chain_size, Access::store);
    uint8_t chain[Digest::chain_size];
    stored.copy_to(chain);
    digest(chain, blocks);
    stored.copy_from(chain);
}

// Takes the message's whole blocks, as many at a time as a page has.
template <class Digest> Ending absorb_blocks(Cpu& cpu, const Digest& digest, Stream& message) {
    for (uint64_t done = 0; message.length() >= Digest::block_size;) {
        if (done >= bytes_at_a_time) {
            return unfinished;
        }
        parameter(cpu, 0, Digest::chain_size, Access::check_store);
        AlcSpan blocks = message.page(Access::fetch);
        blocks.size -= blocks.size % Digest::block_size;
        uint8_t joined[Digest::block_size];
        if (blocks.size == 0) {
            access_field(cpu, message.address(), sizeof joined, Access::fetch).copy_to(joined);
            blocks = {joined, sizeof joined};
        }
        absorb(cpu, digest, blocks);
        message.advance(blocks.size);
        message.commit();
        done += blocks.size;
    }
    return complete;
}

template <class Digest> Ending intermediate(Cpu& cpu, RRE insn, const Digest& digest) {
    Stream message{cpu, insn.r2};
    cpu.require(message.length() % Digest::block_size == 0);
    return absorb_blocks(cpu, digest, message);
}

// The padding ends with the message's length in bits, which follows the chaining value.
template <class Digest> Ending last(Cpu& cpu, RRE insn, const Digest& digest) {
    constexpr unsigned length_size = Digest::block_size / 8;
    Stream message{cpu, insn.r2};
    if (absorb_blocks(cpu, digest, message) == unfinished) {
        return unfinished;
    }
    parameter(cpu, 0, Digest::chain_size, Access::check_store);
    const auto rest = static_cast<uint32_t>(message.length());
    const unsigned size = (rest + length_size < Digest::block_size ? 1 : 2) * Digest::block_size;
    uint8_t blocks[2 * Digest::block_size] = {};
    parameter(cpu, Digest::chain_size, length_size, Access::fetch)
        .copy_to(blocks + size - length_size);
    if (rest != 0) {
        access_field(cpu, message.address(), rest, Access::fetch).copy_to(blocks);
    }
    blocks[rest] = 0x80;
    absorb(cpu, digest, {blocks, size});
    message.advance(rest);
    message.commit();
    return complete;
}

} // namespace

Ending compute_intermediate_digest(Cpu& cpu, RRE insn) {
    switch (function_code(cpu)) {
    case sha_1: return intermediate(cpu, insn, Sha1{});
    case sha_256: return intermediate(cpu, insn, Sha256{});
    case sha_512: return intermediate(cpu, insn, Sha512{});
    default: return intermediate(cpu, insn, Ghash{cpu});
    }
}

Ending compute_last_digest(Cpu& cpu, RRE insn) {
    switch (function_code(cpu)) {
    case sha_1: return last(cpu, insn, Sha1{});
    case sha_256: return last(cpu, insn, Sha256{});
    default: return last(cpu, insn, Sha512{});
    }
}

} // namespace alcides::crypto
