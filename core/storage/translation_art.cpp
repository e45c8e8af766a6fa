#include "core/storage/translation.hpp"
#include "core/storage/translation_tables.hpp"

#include <alcides/fast/space_tables.hpp>

namespace alcides::storage {
namespace {

using namespace spaces;

template <class T> const T* table_entry(const Cpu& cpu, uint64_t real) {
    return reinterpret_cast<const T*>(entry_at_real(cpu, real, sizeof(T)));
}

Exception find_list_entry(const Cpu& cpu, Alet alet, AccessListEntry& entry) {
    if (!alet.well_formed()) {
        return Exception::alet_specification;
    }
    const auto* const word = table_entry<Big<uint32_t>>(cpu, alet.list_designation_address(cpu));
    if (word == nullptr) {
        return Exception::addressing;
    }
    const AccessListDesignation list{*word};
    if (!list.holds(alet)) {
        return Exception::alen_translation;
    }
    const auto* const found = table_entry<AccessListEntry>(cpu, list.entry_address(alet));
    if (found == nullptr) {
        return Exception::addressing;
    }
    entry = *found;
    if (entry.invalid()) {
        return Exception::alen_translation;
    }
    return entry.sequence() == alet.sequence() ? Exception::none : Exception::ale_sequence;
}

Exception check_extended_authority(const Cpu& cpu, const Aste& aste, uint16_t index) {
    if (!aste.has_authority_entry(index)) {
        return Exception::extended_authority;
    }
    const auto* const byte = table_entry<uint8_t>(cpu, aste.authority_address(index));
    if (byte == nullptr) {
        return Exception::addressing;
    }
    return Aste::grants(*byte, index, Authority::secondary) ? Exception::none
                                                            : Exception::extended_authority;
}

Exception find_space(const Cpu& cpu, Alet alet, uint16_t index, AlcAddressSpace& space) {
    AccessListEntry entry{};
    if (const Exception exception = find_list_entry(cpu, alet, entry);
        exception != Exception::none) {
        return exception;
    }
    space.aste_origin = block_origin(entry.aste_pointer);
    const auto* const aste = table_entry<Aste>(cpu, space.aste_origin);
    if (aste == nullptr) {
        return Exception::addressing;
    }
    if (aste->invalid()) {
        return Exception::aste_validity;
    }
    if (aste->sequence() != entry.aste_sequence) {
        return Exception::aste_sequence;
    }
    space.designation = aste->designation(cpu);
    space.fetch_only = entry.fetch_only();
    const bool authorized = !entry.is_private() || entry.authorization_index() == index;
    return authorized ? Exception::none : check_extended_authority(cpu, *aste, index);
}

} // namespace

AlcAddressSpace translate_alet(const Cpu& cpu, uint32_t alet, uint16_t authorization_index) {
    AlcAddressSpace space{};
    if (alet > 1) {
        space.exception =
            static_cast<uint16_t>(find_space(cpu, {alet}, authorization_index, space));
    } else {
        const uint64_t designation = cpu.cr[alet == 0 ? 1 : 7];
        space.designation =
            cpu.is(Architecture::zarch) ? designation : static_cast<uint32_t>(designation);
    }
    return space;
}

} // namespace alcides::storage
