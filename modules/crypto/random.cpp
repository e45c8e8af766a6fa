// PERFORM RANDOM NUMBER OPERATION: Hash_DRBG of NIST SP 800-90A on SHA-512, and true random numbers
// from the host.
#include "request.hpp"

#include <openssl/rand.h>
#include <openssl/sha.h>

#include <span>

namespace alcides::crypto {
namespace {

enum Function : uint8_t { deterministic = 3, query_ratio = 112 };

constexpr unsigned seed_size = 111;
constexpr unsigned hash_size = SHA512_DIGEST_LENGTH;
constexpr unsigned longest_material = 512;

using Bytes = std::span<const uint8_t>;
using Seed = std::array<uint8_t, seed_size>;
using Hash = std::array<uint8_t, hash_size>;

// The byte that sets each use of the hash function apart.
constexpr uint8_t for_constant[] = {0};
constexpr uint8_t for_reseeding[] = {1};
constexpr uint8_t for_update[] = {3};

struct ParameterBlock {
    uint8_t reserved_0[4];
    Big<uint32_t> reseed_counter;
    Big<uint64_t> stream_bytes;
    uint8_t reserved_16;
    Seed value;
    uint8_t reserved_128;
    Seed constant;
};

static_assert(sizeof(ParameterBlock) == 240);

Hash hash(std::initializer_list<Bytes> parts) {
    SHA512_CTX context;
    SHA512_Init(&context);
    for (const Bytes part : parts) {
        SHA512_Update(&context, part.data(), part.size());
    }
    Hash digest;
    SHA512_Final(digest.data(), &context);
    return digest;
}

// Hash_df.
Seed derive(Bytes prefix, Bytes value, Bytes material) {
    uint8_t header[5] = {1};
    store_big<uint32_t>(header + 1, 8 * seed_size);
    Seed seed;
    std::memcpy(seed.data(), hash({header, prefix, value, material}).data(), hash_size);
    ++header[0];
    std::memcpy(&seed[hash_size], hash({header, prefix, value, material}).data(),
                seed_size - hash_size);
    return seed;
}

// Of big-endian numbers.
Seed sum(Seed total, Bytes addend) {
    unsigned carry = 0;
    for (size_t place = 1; place <= seed_size; ++place, carry >>= 8) {
        carry += total[seed_size - place];
        carry += place <= addend.size() ? addend[addend.size() - place] : 0;
        total[seed_size - place] = static_cast<uint8_t>(carry);
    }
    return total;
}

void seed(Cpu& cpu, Stream operand, ParameterBlock& state) {
    cpu.require(operand.length() <= longest_material);
    const auto size = static_cast<uint32_t>(operand.length());
    uint8_t bytes[longest_material];
    if (size != 0) {
        access_field(cpu, operand.address(), size, Access::fetch).copy_to(bytes);
    }
    const Bytes material{bytes, size};
    if (state.reseed_counter == 0) {
        state = {};
        state.value = derive({}, {}, material);
    } else {
        state.value = derive(for_reseeding, state.value, material);
    }
    state.constant = derive(for_constant, state.value, {});
    state.reseed_counter = 1;
}

// Fills the operand from its right end, so the length that is left says which block comes next.
Ending generate(Cpu& cpu, unsigned r1, ParameterBlock& state, const Field& stored) {
    cpu.require(state.reseed_counter != 0);
    const Address start = cpu.address_in(r1);
    uint64_t left = cpu.gr[r1 + 1] & length_mask(cpu);
    for (uint64_t done = 0; left != 0; done += hash_size) {
        if (done == bytes_at_a_time) {
            return unfinished;
        }
        const uint64_t number = (left - 1) / hash_size;
        const auto size = static_cast<uint32_t>(left - number * hash_size);
        Big<uint64_t> increment{};
        increment = number;
        left -= size;
        access_field(cpu, cpu.advance(start, left), size, Access::store)
            .copy_from(hash({sum(state.value, increment.bytes)}).data());
        cpu.gr[r1 + 1] -= size;
        state.stream_bytes = state.stream_bytes + size;
        stored.copy_from(&state);
    }
    state.value = sum(sum(sum(state.value, hash({for_update, state.value})), state.constant),
                      state.reseed_counter.bytes);
    state.reseed_counter = state.reseed_counter + 1;
    return complete;
}

Ending run_deterministic(Cpu& cpu, RRE insn) {
    ParameterBlock state{};
    const Field stored = parameter(cpu, 0, sizeof state, Access::store);
    stored.copy_to(&state);
    Ending ending = complete;
    if (modifier(cpu)) {
        seed(cpu, {cpu, insn.r2}, state);
    } else {
        ending = generate(cpu, insn.r1, state, stored);
    }
    stored.copy_from(&state);
    return ending;
}

// How many bytes of raw entropy go into how many conditioned ones.
Ending store_ratio(Cpu& cpu) {
    constexpr uint64_t raw = 192;
    constexpr uint64_t conditioned = 32;
    store(cpu, cpu.address_in(1), raw << 32 | conditioned);
    return complete;
}

// The raw and the conditioned operand are filled alike, and from the right too. If the host has no
// random numbers to give, the program is asked to try again.
Ending fill_with_entropy(Cpu& cpu, RRE insn) {
    uint8_t bytes[longest_material];
    uint64_t done = 0;
    for (const unsigned r : {insn.r1, insn.r2}) {
        while (const uint64_t left = cpu.gr[r + 1] & length_mask(cpu)) {
            if (done >= bytes_at_a_time || RAND_bytes(bytes, sizeof bytes) != 1) {
                return unfinished;
            }
            const auto size = static_cast<uint32_t>(smaller(left, sizeof bytes));
            access_field(cpu, cpu.advance(cpu.address_in(r), left - size), size, Access::store)
                .copy_from(bytes);
            cpu.gr[r + 1] -= size;
            done += size;
        }
    }
    return complete;
}

} // namespace

Ending perform_random_number_operation(Cpu& cpu, RRE insn) {
    switch (function_code(cpu)) {
    case deterministic: return run_deterministic(cpu, insn);
    case query_ratio: return store_ratio(cpu);
    default: return fill_with_entropy(cpu, insn);
    }
}

} // namespace alcides::crypto
