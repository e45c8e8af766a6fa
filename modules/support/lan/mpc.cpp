#include "lan/mpc.hpp"

namespace alcides::lan::mpc {
namespace {

constexpr uint32_t block_mark = 0x00E0'0000;
constexpr uint8_t token_mark = 0x05;
constexpr uint8_t vector_mark = 0x04;

// Offsets are from the start of the block, but for that of a record's pieces.
struct BlockHeader {
    Big<uint32_t> mark;
    Big<uint32_t> sequence;
    Big<uint32_t> first_record;
    Big<uint32_t> size; // within the first page
    Big<uint16_t> page_size;
    Big<uint16_t> records;
};

struct RecordHeader {
    Big<uint32_t> next;
    Big<uint16_t> content;
    Big<uint16_t> pieces;
    Big<uint32_t> sequence;
    Big<uint32_t> acknowledged;
    Big<uint16_t> first_piece;
    Big<uint16_t> size_in_first_page;
    Big<uint32_t> size_and_token_mark;
    Big<Token> token;
};

// What we send has this much more in each record's header.
constexpr size_t record_padding = 8;

struct PieceHeader {
    Big<uint32_t> page_and_size;
    Big<uint32_t> offset;
};

struct ManagementHeader {
    Big<uint16_t> size;
    Big<uint16_t> verb;
    Big<uint16_t> size_of_vectors;
    std::array<uint8_t, 6> unused;
};

struct VectorHeader {
    Big<uint16_t> size;
    uint8_t mark;
    Key key;
};

Bytes from(Bytes bytes, size_t offset) { return bytes.subspan(std::min(offset, bytes.size())); }

std::optional<Packet> gather(Bytes block, Bytes pieces, size_t count) {
    Packet data;
    for (; count > 0; --count, pieces = from(pieces, sizeof(PieceHeader))) {
        const auto piece = view_as<PieceHeader>(pieces);
        const size_t size = piece ? bits<uint32_t>(piece->page_and_size, 8, 31) : 0;
        if (!piece || size > from(block, piece->offset).size() ||
            data.size() + size > block.size()) {
            return std::nullopt;
        }
        append(data, from(block, piece->offset).first(size));
    }
    return data;
}

} // namespace

bool is_block(Bytes bytes) {
    const auto header = view_as<BlockHeader>(bytes);
    return header && header->mark == block_mark;
}

std::optional<std::vector<Record>> records_of(Bytes block) {
    const BlockHeader head = view_as<BlockHeader>(block).value_or(BlockHeader{});
    std::vector<Record> records;
    size_t total = 0;
    for (size_t offset = head.first_record; records.size() < head.records;) {
        const auto header = view_as<RecordHeader>(from(block, offset));
        if (!header) {
            return std::nullopt;
        }
        auto data = gather(block, from(block, offset + header->first_piece), header->pieces);
        total += sizeof *header + header->pieces * sizeof(PieceHeader) + (data ? data->size() : 0);
        if (!data || total > block.size()) {
            return std::nullopt;
        }
        records.push_back({static_cast<Content>(+header->content), header->token, std::move(*data),
                           header->sequence, header->acknowledged});
        offset = header->next;
    }
    return records;
}

Packet block_of(const Record& record) {
    constexpr uint32_t record_size = sizeof(RecordHeader) + record_padding;
    constexpr uint32_t headers = sizeof(BlockHeader) + record_size + sizeof(PieceHeader);
    const auto size = static_cast<uint32_t>(record.data.size());
    const bool fits = headers + size <= first_page_size;

    BlockHeader head{};
    head.mark = block_mark;
    head.first_record = sizeof head;
    head.size = headers + (fits ? size : 0);
    head.page_size = first_page_size;
    head.records = 1;

    RecordHeader header{};
    header.content = static_cast<uint16_t>(record.content);
    header.pieces = 1;
    header.sequence = record.sequence;
    header.acknowledged = record.acknowledged;
    header.first_piece = record_size;
    header.size_in_first_page = static_cast<uint16_t>(fits ? size : 0);
    header.size_and_token_mark = with_bits<uint32_t>(token_mark, 0, 23, size);
    header.token = record.token;

    PieceHeader piece{};
    piece.page_and_size = with_bits(size, 0, 7, fits ? 1 : 2);
    piece.offset = fits ? headers : first_page_size;

    Packet block;
    append(block, bytes_of(head));
    append(block, bytes_of(header));
    block.resize(sizeof head + record_size);
    append(block, bytes_of(piece));
    block.resize(piece.offset);
    append(block, record.data);
    return block;
}

void set_sequence(Packet& block, uint32_t sequence) {
    store_big(&block.at(offsetof(BlockHeader, sequence)), sequence);
}

std::optional<Management> Management::parse(Bytes data) {
    const auto head = view_as<ManagementHeader>(data);
    if (!head) {
        return std::nullopt;
    }
    Management message{static_cast<Verb>(+head->verb), {}};
    Bytes rest = from(data, head->size);
    rest = rest.first(std::min<size_t>(rest.size(), head->size_of_vectors));
    while (const auto header = view_as<VectorHeader>(rest)) {
        if (header->size < sizeof *header || header->size > rest.size()) {
            return std::nullopt;
        }
        const Bytes value = rest.first(header->size).subspan(sizeof *header);
        message.vectors.push_back({header->key, {value.begin(), value.end()}});
        rest = rest.subspan(header->size);
    }
    return message;
}

Packet Management::bytes() const {
    Packet data(sizeof(ManagementHeader));
    for (const Vector& vector : vectors) {
        VectorHeader header{{}, vector_mark, vector.key};
        header.size = static_cast<uint16_t>(sizeof header + vector.value.size());
        append(data, bytes_of(header));
        append(data, vector.value);
    }
    ManagementHeader head{};
    head.size = sizeof head;
    head.verb = static_cast<uint16_t>(verb);
    head.size_of_vectors = static_cast<uint16_t>(data.size() - sizeof head);
    std::memcpy(data.data(), &head, sizeof head);
    return data;
}

Bytes Management::operator[](Key key) const {
    for (const Vector& vector : vectors) {
        if (vector.key == key) {
            return vector.value;
        }
    }
    return {};
}

Packet with_token(Token token, Packet before) {
    Big<Token> field{};
    before.push_back(token_mark);
    append(before, bytes_of(field = token));
    return before;
}

Token token_in(Bytes value) {
    return value.size() < sizeof(Token) ? 0 : load_big<Token>(value.last(sizeof(Token)).data());
}

} // namespace alcides::lan::mpc
