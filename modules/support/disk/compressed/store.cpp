#include "disk/compressed/store.hpp"

#include "disk/compressed/recovery.hpp"

#include <alcides/messages.hpp>

#include <utility>

#include <unistd.h>

namespace alcides::disk::compressed {
namespace {

// A write that spans two pages of the host's cache can be cut between them by a kill.
constexpr uint64_t page_size = 4096;

uint32_t random_epoch() {
    uint32_t epoch = 0;
    if (::getentropy(&epoch, sizeof epoch) != 0) {
        fail("the host has no random numbers to give");
    }
    return epoch;
}

} // namespace

Store::Store(File file) : file_(std::move(file)), layout_(Layout::read(file_)) {
    auto recovery = recover(file_, layout_);
    directory_ = recovery ? std::move(recovery->directory)
                          : Directory{file_, layout_, read_primary_table(file_, layout_)};
    if (!file_.writable()) {
        return;
    }
    const std::vector<Claim> claims = claims_of(directory_, layout_);
    check_claims(claims);
    std::vector<Space> used;
    used.reserve(claims.size());
    for (const Claim& claim : claims) {
        used.push_back(claim.space);
    }
    if (recovery) {
        std::sort(recovery->checkpoint_spaces.begin(), recovery->checkpoint_spaces.end());
        std::set_difference(recovery->checkpoint_spaces.begin(), recovery->checkpoint_spaces.end(),
                            used.begin(), used.end(), std::back_inserter(retired_));
        used.insert(used.end(), retired_.begin(), retired_.end());
    }
    find_free_space(std::move(used));
    epoch_ = random_epoch();
    if (recovery) {
        take_over(recovery->changed_tables);
    } else if (layout_.opened) {
        begin_writing();
    }
}

// The new tables go past the end of the file, since the live ones, which look like free space,
// are needed again if this is interrupted too.
void Store::take_over(const std::vector<uint32_t>& changed_tables) {
    for (const uint32_t index : changed_tables) {
        const uint64_t old = directory_.primary[index];
        const Space space = free_.take_end(layout_.table_size());
        file_.write(space.offset, layout_.encode(directory_.table(layout_, index)));
        directory_.primary[index] = space.offset;
        if (old != 0 && old != absent) {
            retired_.push_back({old, layout_.table_size()});
        }
    }
    file_.sync();
    file_.write(primary_table_offset, layout_.encode(directory_.primary));
    begin_writing();
}

void Store::check_claims(const std::vector<Claim>& claims) const {
    const auto refuse = [&](const std::string& damage) {
        fail("{} is damaged or cut short: {}; cckdcdsk can repair it", file_.path(), damage);
    };
    if (!directory_.lost_tables.empty()) {
        refuse(fmt::format("secondary table {} lies outside it", directory_.lost_tables.front()));
    }
    const uint64_t file_size = file_.size();
    const Claim* before = nullptr;
    for (const Claim& claim : claims) {
        if (!claim.is_table && !is_in_bounds(entry(claim.index), layout_, file_size)) {
            refuse(name_of(claim, layout_) + " lies outside it");
        }
        if (before != nullptr && before->space.end() > claim.space.offset) {
            refuse(name_of(*before, layout_) + " overlaps " + name_of(claim, layout_));
        }
        before = &claim;
    }
}

// The file's own list of free spaces is never trusted.
void Store::find_free_space(std::vector<Space> used) {
    std::sort(used.begin(), used.end());
    free_ = FreeSpace{file_.size()};
    uint64_t end = layout_.first_space();
    for (const Space& space : used) {
        if (space.offset > end) {
            free_.release({end, space.offset - end});
        }
        end = std::max(end, space.end());
    }
    if (end < free_.end()) {
        retired_.push_back({end, free_.end() - end}); // so that new spaces begin past it
    }
}

Usage Store::usage() const {
    if (!writing_) {
        return layout_.usage;
    }
    Usage usage{.size = free_.end()};
    for (const Claim& claim : claims_of(directory_, layout_)) {
        usage.slack += claim.is_table ? 0 : claim.space.size - entry(claim.index).length;
    }
    for (const Space& hole : listed_holes()) {
        usage.first_free = usage.free_spaces++ == 0 ? hole.offset : usage.first_free;
        usage.largest_free = std::max(usage.largest_free, hole.size);
        usage.free += hole.size;
    }
    usage.free += usage.slack;
    usage.used = usage.size - usage.free;
    return usage;
}

Entry Store::entry(uint32_t unit) const {
    if (std::ranges::binary_search(directory_.lost_tables, unit / entries_per_table)) {
        fail("{} is damaged or cut short: the table of {} lies outside it", file_.path(),
             unit_name(layout_.shape(), unit));
    }
    return directory_.entry(layout_, unit);
}

std::optional<Buffer> Store::image(uint32_t unit, bool may_block) const {
    const Entry place = entry(unit);
    Buffer bytes(place.length);
    if (!file_.read(place.offset, bytes, may_block)) {
        return std::nullopt;
    }
    return bytes;
}

bool Store::is_fresh(uint32_t unit) const { return fresh_.contains(entry(unit).offset); }

// The holes hold the list of free spaces, which is valid until the header says "opened". So the
// first checkpoint goes at the end.
void Store::begin_writing() {
    if (!writing_) {
        changed_ = true;
        checkpoint();
        writing_ = true;
    }
}

Space Store::write_new(ConstBytes bytes, bool exact, std::optional<Space> hole) {
    if (!hole && writing_) {
        hole = free_.take_hole(bytes.size(), exact);
    }
    const Space space = hole ? *hole : free_.take_end(bytes.size());
    try {
        layout_.check_reach(space.end(), file_.path());
        file_.write(space.offset, bytes);
    } catch (const Error&) {
        free_.release(space);
        throw;
    }
    fresh_.insert(space.offset);
    changed_ = true;
    return space;
}

void Store::retire(Space space) {
    if (fresh_.erase(space.offset) != 0) {
        free_.release(space);
    } else {
        retired_.push_back(space);
    }
}

void Store::put(uint32_t unit, Buffer image) {
    begin_writing();
    put_at(unit, std::move(image), std::nullopt);
}

void Store::put_at(uint32_t unit, Buffer image, std::optional<Space> hole) {
    const auto length = static_cast<uint16_t>(image.size());
    add_seal(image, epoch_);
    const Space space = write_new(image, false, hole);
    try {
        set_entry(unit, {space.offset, length, static_cast<uint16_t>(space.size)});
    } catch (const Error&) {
        retire(space);
        throw;
    }
}

void Store::put_null(uint32_t unit, Entry null) {
    const Entry old = entry(unit);
    if (old.offset != 0 || old.length != null.length) {
        begin_writing();
        set_entry(unit, sealed_null(null, unit, epoch_));
    }
}

void Store::set_entry(uint32_t unit, Entry entry) {
    const uint32_t index = unit / entries_per_table;
    Entry& slot = directory_.table(layout_, index)[unit % entries_per_table];
    const Entry old = std::exchange(slot, entry);
    const uint64_t table = directory_.primary[index];
    const uint64_t place = table + uint64_t{unit % entries_per_table} * layout_.entry_size();
    try {
        if (fresh_.contains(table) && place % page_size + layout_.entry_size() <= page_size) {
            file_.write(place, layout_.encode(std::span{&entry, 1}));
        } else {
            rewrite_table(index);
        }
    } catch (const Error&) {
        slot = old;
        throw;
    }
    if (old.has_image()) {
        retire({old.offset, old.size});
    }
}

void Store::rewrite_table(uint32_t index, std::optional<Space> hole) {
    const Space space = write_new(layout_.encode(directory_.table(layout_, index)), true, hole);
    file_.write(primary_table_offset + uint64_t{index} * layout_.offset_size(),
                layout_.encode(std::span{&space.offset, 1}));
    const uint64_t old = std::exchange(directory_.primary[index], space.offset);
    if (old != 0 && old != absent) {
        retire({old, layout_.table_size()});
    }
}

bool Store::shrink() {
    constexpr uint64_t tolerated_fraction = 16;
    constexpr int moves_at_once = 16;

    if (to_move_.empty() && std::exchange(can_shrink_, false) &&
        free_.total() > free_.end() / tolerated_fraction) {
        to_move_ = claims_of(directory_, layout_);
    }
    int moves = 0;
    for (; moves < moves_at_once && !to_move_.empty(); ++moves) {
        const Claim claim = to_move_.back();
        to_move_.pop_back();
        if (!move_down(claim)) {
            to_move_.clear();
            break;
        }
    }
    return moves != 0;
}

// False if there is no hole for it.
bool Store::move_down(const Claim& claim) {
    const uint64_t offset = claim.space.offset;
    if (offset != (claim.is_table ? directory_.primary[claim.index] : entry(claim.index).offset)) {
        return true;
    }
    const uint64_t size =
        claim.is_table ? layout_.table_size() : entry(claim.index).length + seal_size;
    std::optional<Buffer> bytes = claim.is_table ? std::nullopt : image(claim.index);
    const auto hole = free_.take_hole(size, claim.is_table, offset);
    if (hole && bytes) {
        put_at(claim.index, std::move(*bytes), hole);
    } else if (hole) {
        rewrite_table(claim.index, hole);
    }
    return hole.has_value();
}

bool Store::prepare_checkpoint() {
    if (!changed_) {
        return false;
    }
    Buffer primary = layout_.encode(directory_.primary);
    const uint32_t sum = checksum(primary);
    primary.resize(std::max<size_t>(primary.size(), FreeSpace::least_size));
    const Space space = write_new(primary, true);
    if (const auto old = std::exchange(checkpoint_space_, space)) {
        retired_.push_back(*old);
    }
    retired_before_ = retired_.size();
    fresh_.clear();
    changed_ = false;

    next_layout_ = layout_;
    next_layout_.opened = true;
    next_layout_.usage = {.size = free_.end(), .used = free_.end()};
    next_layout_.checkpoint = {space.offset, ++epoch_, sum};
    return true;
}

void Store::write_checkpoint() const {
    file_.sync();
    next_layout_.write(file_);
    file_.sync();
}

void Store::finish_checkpoint() {
    layout_.opened = true;
    const auto end = retired_.begin() + static_cast<ptrdiff_t>(std::exchange(retired_before_, 0));
    std::for_each(retired_.begin(), end, [&](Space space) { free_.release(space); });
    retired_.erase(retired_.begin(), end);
    if (file_.size() > free_.end()) {
        file_.resize(free_.end());
    }
    can_shrink_ = true;
}

void Store::checkpoint() {
    if (prepare_checkpoint()) {
        write_checkpoint();
        finish_checkpoint();
    }
}

// Only another program's damage leaves a hole that is too small for a link.
std::vector<Space> Store::listed_holes() const {
    std::vector<Space> holes = free_.holes();
    std::erase_if(holes, [&](Space hole) { return hole.size < layout_.entry_size(); });
    return holes;
}

// This needs no new space, so it works on a full disk too. Once the tables are on the disk, the
// header lets go of the checkpoint, whose spaces the list of free ones then overwrites.
void Store::close() {
    if (!writing_) {
        return;
    }
    file_.sync();
    layout_.checkpoint.reset();
    layout_.opened = true;
    layout_.write(file_);
    file_.sync();

    if (const auto space = std::exchange(checkpoint_space_, std::nullopt)) {
        retired_.push_back(*space);
    }
    for (const Space space : std::exchange(retired_, {})) {
        free_.release(space);
    }
    fresh_.clear();
    const std::vector<Space> holes = listed_holes();
    for (size_t index = 0; index < holes.size(); ++index) {
        const std::array link{index + 1 < holes.size() ? holes[index + 1].offset : 0,
                              holes[index].size};
        file_.write(holes[index].offset, layout_.encode(link));
    }
    file_.resize(free_.end());
    file_.sync();

    layout_.usage = usage();
    layout_.opened = writing_ = changed_ = can_shrink_ = false;
    to_move_.clear();
    layout_.write(file_);
    file_.sync();
}

} // namespace alcides::disk::compressed
