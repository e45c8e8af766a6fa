#include "tape/image.hpp"

#include <array>

namespace alcides::tape {

Found Image::forward(Block* block) {
    if (block != nullptr) {
        block->clear();
    }
    const Step step = read_at(cursor_, block);
    if (step.found != Found::nothing) {
        stored_size_ = step.stored_size;
        advance(step.next);
    }
    return step.found;
}

Found Image::backward(Block* block) {
    if (passed_.empty()) {
        return Found::nothing;
    }
    if (block != nullptr) {
        block->clear();
    }
    const Found found = read_at(passed_.back(), block).found;
    if (found == Found::nothing) {
        fail("{} has been shortened since it was mounted", path());
    }
    cursor_ = passed_.back();
    passed_.pop_back();
    return found;
}

void Image::rewind() {
    cursor_ = {};
    passed_.clear();
}

void Image::advance(Cursor next) {
    passed_.push_back(cursor_);
    cursor_ = next;
}

bool SingleFileImage::is_past_warning() const {
    return options_.most_bytes != 0 &&
           cursor().offset + options_.warning_margin > options_.most_bytes;
}

void SingleFileImage::write(std::span<const uint8_t> block) {
    if (is_protected()) {
        fail("{} is read-only", path());
    }
    record_.clear();
    const uint16_t detail = encode(block, record_);
    const uint64_t offset = cursor().offset;
    if (options_.most_bytes != 0 &&
        offset + (options_.strict_size ? record_.size() : 1) > options_.most_bytes) {
        throw EndOfTape(
            fmt::format("{} has reached its maxsize of {} bytes", path(), options_.most_bytes)
                .c_str());
    }
    file_.replace_from(offset, record_);
    advance({offset + record_.size(), detail});
}

bool SingleFileImage::read_header(uint64_t offset, std::span<uint8_t> bytes) const {
    const size_t size = file_.read(offset, bytes, may_block());
    if (size != 0 && size != bytes.size()) {
        damaged(offset, "the file ends inside a header");
    }
    return size != 0;
}

void SingleFileImage::read_data(uint64_t offset, size_t size, Block* block) const {
    bool whole = true;
    if (block != nullptr) {
        block->resize(block->size() + size);
        whole = file_.read(offset, std::span{*block}.last(size), may_block()) == size;
    } else if (size > 0) {
        std::array<uint8_t, 1> last{};
        whole = file_.read(offset + size - 1, last, may_block()) == 1;
    }
    if (!whole) {
        damaged(offset, "the file ends inside a block");
    }
}

void SingleFileImage::damaged(uint64_t offset, std::string_view cause) const {
    fail("{} is damaged at block {}, offset {}: {}", path(), block_number(), offset, cause);
}

} // namespace alcides::tape
