#include "disk/compressed/builder.hpp"

#include "disk/compressed/packing.hpp"

namespace alcides::disk::compressed {

Packed pack_or_null(const Layout& layout, uint32_t unit, ConstBytes contents) {
    if (const auto null = null_entry_for(layout, unit, contents)) {
        return {{}, *null};
    }
    return {pack(layout.shape(), unit, contents, layout.method), {}};
}

Builder::Builder(const std::string& path, bool replace, const Layout& layout)
    : file_(path, replace), layout_(layout),
      usual_(layout.implied_entry(layout.is_shadow() ? absent : 0)),
      primary_(layout.tables, usual_.offset) {
    file_.append_zeros(layout_.first_space());
}

void Builder::add(uint32_t unit, const Packed& packed) {
    if (packed.image.empty() && (packed.entry == usual_ || packed.entry.offset == absent)) {
        return;
    }
    const uint32_t index = unit / entries_per_table;
    if (table_index_ != index) {
        finish_table();
        table_index_ = index;
        table_.fill(usual_);
        primary_[index] = file_.size();
        file_.append_zeros(layout_.table_size());
    }
    const auto length = static_cast<uint16_t>(packed.image.size());
    table_[unit % entries_per_table] =
        length != 0 ? Entry{file_.size(), length, length} : packed.entry;
    file_.append(packed.image);
    layout_.check_reach(file_.size(), file_.path());
}

void Builder::finish_table() {
    if (table_index_) {
        file_.file().write(primary_[*table_index_], layout_.encode(table_));
    }
}

void Builder::commit(bool durable) {
    finish_table();
    layout_.opened = false;
    layout_.checkpoint.reset();
    layout_.usage = {.size = file_.size(), .used = file_.size()};
    layout_.device.write(file_.file());
    layout_.write(file_.file());
    file_.file().write(primary_table_offset, layout_.encode(primary_));
    file_.commit(durable);
}

} // namespace alcides::disk::compressed
