#include "mpc_identification.hpp"

#include <openssl/des.h>

namespace alcides::lan::mpc {
namespace {

constexpr size_t header_size = 8;
constexpr size_t reply_size = 255;
constexpr uint8_t format_2 = 0x20;
constexpr uint8_t security_key = 0x56;

// XID format 2, as Systems Network Architecture Formats has it, with the fields for channels.
struct Xid {
    uint8_t format;
    uint8_t size;
    Big<uint32_t> node;
    uint8_t size_without_vectors;
    std::array<uint8_t, 3> flags;
    uint8_t use;
    std::array<uint8_t, 3> transmission_group;
    Big<uint32_t> subarea;
    uint8_t errors;
    uint8_t contact_status;
    std::array<uint8_t, 10> load_module;
    uint8_t direction;
    Big<uint16_t> first_page_size;
    uint8_t channel_flags;
    uint8_t unused;
    Big<uint16_t> longest_read;
    std::array<uint8_t, 5> token;
    std::array<uint8_t, 7> reserved;
};

// The control vector for call security verification.
struct Security {
    uint8_t size;
    uint8_t key;
    uint8_t reserved;
    uint8_t size_of_identifiers;
    Big<uint64_t> start_time;
    Big<uint64_t> proof;
};

// The bit that the initial permutation of DES brings to this position, both counted from 0.
constexpr unsigned source_of(unsigned position) {
    const unsigned row = position / 8;
    return 56 - 8 * (position % 8) + (row < 4 ? 2 * row + 1 : 2 * row - 8);
}

// DES without its initial and final permutations, which are undone here.
uint64_t proof_of(uint64_t guest_time, uint64_t own_time) {
    uint64_t input = 0;
    for (unsigned position = 0; position < 64; ++position) {
        input = with_bits(input, source_of(position), source_of(position),
                          bits(guest_time ^ own_time, position, position));
    }
    DES_cblock key;
    DES_cblock text;
    DES_key_schedule schedule;
    store_big(&key, guest_time);
    store_big(&text, input);
    DES_set_key_unchecked(&key, &schedule);
    DES_ecb_encrypt(&text, &text, &schedule, DES_ENCRYPT);

    const auto output = load_big<uint64_t>(&text);
    uint64_t proof = 0;
    for (unsigned position = 0; position < 64; ++position) {
        proof = proof << 1U | bits(output, source_of(position), source_of(position));
    }
    return proof;
}

std::optional<Security> security_in(Bytes xid, size_t offset) {
    while (offset < xid.size() && xid[offset] != 0) {
        if (const auto vector = view_as<Security>(xid.subspan(offset));
            vector && vector->key == security_key) {
            return vector;
        }
        offset += xid[offset];
    }
    return std::nullopt;
}

Packet xid_of(bool opening, bool guest_reads, const Identification& own,
              const Identification& guest) {
    constexpr uint8_t writes = 4;
    constexpr uint8_t reads = 5;
    constexpr uint8_t contacted = 7;
    constexpr uint64_t first_proof_mask = 0xAAAA'AAAA'AAAA'AAAA;

    Xid xid{};
    xid.format = format_2;
    xid.size = sizeof xid + sizeof(Security);
    xid.node = 0xFFF0'0000;
    xid.size_without_vectors = sizeof xid;
    xid.use = 0x80;
    xid.subarea = static_cast<uint32_t>(bits(own.start_time, 16, 47));
    xid.contact_status = opening ? 0 : contacted;
    xid.direction = guest_reads ? writes : reads;
    xid.channel_flags = 0x27;
    if (opening && !guest_reads) {
        xid.first_page_size = first_page_size;
        xid.longest_read = own.longest_read;
    }
    const Packet token = with_token(opening ? own.token : guest.token);
    std::copy(token.begin(), token.end(), xid.token.begin());

    Security security{sizeof security, security_key, 0, 1 + 2 * sizeof(uint64_t), {}, {}};
    security.start_time = own.start_time;
    security.proof =
        opening ? own.start_time ^ first_proof_mask : proof_of(guest.start_time, own.start_time);

    Packet bytes(reply_size);
    std::memcpy(bytes.data(), &xid, sizeof xid);
    std::memcpy(&bytes[sizeof xid], &security, sizeof security);
    return bytes;
}

} // namespace

uint64_t time_of_day() {
    using namespace std::chrono;
    constexpr seconds from_1900_to_1970{2'208'988'800};
    constexpr unsigned bits_below_microsecond = 12;
    const auto now = system_clock::now().time_since_epoch() + from_1900_to_1970;
    return static_cast<uint64_t>(duration_cast<microseconds>(now).count())
           << bits_below_microsecond;
}

bool Exchange::is_header(Bytes bytes) {
    return bytes.size() >= header_size && bytes[0] == 0 && bytes[1] <= 1;
}

bool Exchange::take_header(Bytes header) {
    const bool guest_leads = header[1] == 1;
    if (round_ == none) {
        round_ = guest_leads ? opening : none;
    } else {
        round_ = guest_leads ? theirs : ours;
    }
    return round_ == opening;
}

std::vector<Packet> Exchange::answer(Bytes bytes, bool guest_reads, const Identification& own,
                                     Identification& guest) {
    const auto xid = view_as<Xid>(bytes);
    const auto security = xid ? security_in(bytes, xid->size_without_vectors) : std::nullopt;
    if (round_ == none || !xid || !security || (xid->format & 0xF0) != format_2) {
        return {};
    }
    if (round_ == opening) {
        guest.token = token_in(xid->token);
        guest.start_time = security->start_time;
        guest.longest_read = guest_reads ? +xid->longest_read : guest.longest_read;
    }
    const uint8_t flag = round_ == theirs ? 0 : 1;
    return {{0x00, flag, 0x80, 0x01, 0x00, 0x05, 0x00, 0x10},
            xid_of(round_ == opening, guest_reads, own, guest),
            {0xE5, 0xE3, 0xC1, 0xD4}}; // "VTAM"
}

bool Exchange::end_round() {
    finished_ |= round_;
    if (finished_ == (opening | ours | theirs)) {
        *this = {};
    }
    return round_ == opening;
}

} // namespace alcides::lan::mpc
