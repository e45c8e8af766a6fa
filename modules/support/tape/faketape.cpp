// FakeTape files. A header is three numbers of four hexadecimal digits: the size of the block
// before, the size of this one, and the exclusive OR of the two.
#include "tape/formats.hpp"
#include "tape/image.hpp"

#include <alcides/words.hpp>

#include <array>

namespace alcides::tape {
namespace {

using Header = std::array<uint8_t, 12>;

std::optional<uint64_t> size_in(const Header& header) {
    const std::string text(header.begin(), header.end());
    const auto previous = to_number(text.substr(0, 4), 16);
    const auto size = to_number(text.substr(4, 4), 16);
    const auto check = to_number(text.substr(8), 16);
    return previous && size && check == (*previous ^ *size) ? size : std::nullopt;
}

class FakeTapeImage final : public SingleFileImage {
public:
    using SingleFileImage::SingleFileImage;

private:
    // The cursor's detail is the size of the block before it.
    Step read_at(Cursor at, Block* block) override {
        Header header;
        if (!read_header(at.offset, header)) {
            return {Found::nothing};
        }
        const auto size = size_in(header);
        if (!size) {
            damaged(at.offset, "a header fails its check");
        }
        const uint64_t start = at.offset + header.size();
        read_data(start, *size, block);
        return {*size == 0 ? Found::tapemark : Found::block, {start + *size, *size}, *size};
    }

    uint16_t encode(std::span<const uint8_t> block, Block& record) override {
        if (block.size() > UINT16_MAX) {
            fail("{} is a FakeTape file, and cannot hold a block of {} bytes", path(),
                 block.size());
        }
        const uint64_t previous = cursor().detail;
        const std::string header =
            fmt::format("{:04X}{:04X}{:04X}", previous, block.size(), previous ^ block.size());
        record.insert(record.end(), header.begin(), header.end());
        record.insert(record.end(), block.begin(), block.end());
        return static_cast<uint16_t>(block.size());
    }
};

} // namespace

bool looks_like_faketape(const File& file) {
    Header header;
    return file.read(0, header) == header.size() && size_in(header).has_value();
}

std::unique_ptr<Medium> open_faketape(const std::string& path, const Options& options) {
    return std::make_unique<FakeTapeImage>(path, Format::faketape, options);
}

} // namespace alcides::tape
